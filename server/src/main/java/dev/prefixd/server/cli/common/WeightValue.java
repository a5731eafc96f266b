package dev.prefixd.server.cli.common;

import java.math.BigDecimal;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a finite decimal number. Java's own syntax would also take "NaN", "5f" and "0x1p3". */
public final class WeightValue implements ITypeConverter<Double> {
  @Override
  public Double convert(String text) {
    double weight;
    try {
      weight = new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      weight = Double.NaN;
    }
    if (!Double.isFinite(weight)) {
      throw new TypeConversionException(
          "'" + text + "' is not a finite number, such as 12 or -0.5");
    }
    return weight;
  }
}
