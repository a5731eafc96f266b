package dev.prefixd.server.cli.serve;

import com.google.common.net.HostAndPort;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The kinds of value that a server's flags take. */
final class ServeValues {
  private ServeValues() {}

  /** HOST:PORT, resolved once, so that the address which is judged is the one which is bound. */
  static final class Address implements ITypeConverter<InetSocketAddress> {
    @Override
    public InetSocketAddress convert(String text) {
      HostAndPort parts;
      try {
        parts = HostAndPort.fromString(text);
      } catch (IllegalArgumentException e) {
        throw notAnAddress(text);
      }
      if (parts.getHost().isEmpty() || !parts.hasPort()) {
        throw notAnAddress(text);
      }
      InetSocketAddress address = new InetSocketAddress(parts.getHost(), parts.getPort());
      if (address.isUnresolved()) {
        throw new TypeConversionException("the host '" + parts.getHost() + "' is not known");
      }
      return address;
    }

    private static TypeConversionException notAnAddress(String text) {
      return new TypeConversionException(
          "'" + text + "' is not HOST:PORT, such as 127.0.0.1:50051 or [::1]:50051");
    }
  }

  /** A positive number, or one of bytes with K, M, G or T for the powers of 1,024. */
  static final class Size implements ITypeConverter<Long> {
    private static final Pattern FORM = Pattern.compile("([1-9][0-9]*) ?(?:([KMGT])(?:I?B)?)?");

    @Override
    public Long convert(String text) {
      Matcher parts = FORM.matcher(text.toUpperCase(Locale.ROOT));
      if (!parts.matches()) {
        throw new TypeConversionException("'" + text + "' is not a size, such as 4096 or 16MiB");
      }
      int power = parts.group(2) == null ? 0 : "KMGT".indexOf(parts.group(2)) + 1;
      try {
        return Math.multiplyExact(Long.parseLong(parts.group(1)), 1L << (10 * power));
      } catch (ArithmeticException | NumberFormatException e) {
        throw new TypeConversionException("'" + text + "' is too large");
      }
    }

    static String format(long bytes) {
      int power = Math.min(Long.numberOfTrailingZeros(bytes) / 10, 4);
      return (bytes >> (10 * power)) + (power == 0 ? "" : "KMGT".charAt(power - 1) + "iB");
    }
  }

  /** A positive duration with its unit. */
  static final class Time implements ITypeConverter<Duration> {
    private static final Pattern FORM = Pattern.compile("([1-9][0-9]{0,5})(ms|s|m|h)");

    @Override
    public Duration convert(String text) {
      Matcher parts = FORM.matcher(text);
      if (!parts.matches()) {
        throw new TypeConversionException(
            "'" + text + "' is not a duration, such as 250ms, 30s, 5m or 1h");
      }
      long amount = Long.parseLong(parts.group(1));
      return switch (parts.group(2)) {
        case "ms" -> Duration.ofMillis(amount);
        case "s" -> Duration.ofSeconds(amount);
        case "m" -> Duration.ofMinutes(amount);
        default -> Duration.ofHours(amount);
      };
    }
  }
}
