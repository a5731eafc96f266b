package dev.prefixd.server.cli.common;

import dev.prefixd.client.Location;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads "48.86,2.35". The server checks the range. */
public final class LocationValue implements ITypeConverter<Location> {
  @Override
  public Location convert(String text) {
    String[] parts = text.split(",", -1);
    if (parts.length != 2) {
      throw new TypeConversionException(
          "'" + text + "' is not LATITUDE,LONGITUDE, as in 48.86,2.35");
    }
    WeightValue number = new WeightValue();
    return new Location(number.convert(parts[0].strip()), number.convert(parts[1].strip()));
  }
}
