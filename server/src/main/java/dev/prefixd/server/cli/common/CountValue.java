package dev.prefixd.server.cli.common;

import com.google.common.primitives.Ints;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a whole number that is not negative. */
public final class CountValue implements ITypeConverter<Integer> {
  @Override
  public Integer convert(String text) {
    Integer count = Ints.tryParse(text);
    if (count == null || count < 0) {
      throw new TypeConversionException(
          "'" + text + "' is not a whole number from 0 to " + Integer.MAX_VALUE);
    }
    return count;
  }
}
