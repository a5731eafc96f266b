package dev.prefixd.server.cli.serve;

import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.http.HttpSettings;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags for a server's HTTP port. */
final class HttpOptions {
  private static final String HOST = "[a-z0-9_.-]+|\\[[0-9a-f:.]+]";

  @Option(
      names = "--http",
      paramLabel = "HOST:PORT",
      converter = ServeValues.Address.class,
      description = "Also serve JSON over HTTP, the search box and the console.")
  @Nullable InetSocketAddress address;

  @Option(
      names = "--http-origins",
      paramLabel = "ORIGIN",
      split = ",",
      converter = Origin.class,
      description = "Let the pages of these sites call, such as https://shop.example.")
  List<String> origins = new ArrayList<>();

  @Option(
      names = "--http-hosts",
      paramLabel = "NAME",
      split = ",",
      converter = Host.class,
      description = "Answer only requests for these host names, and for loopback.")
  List<String> hosts = new ArrayList<>();

  /** Spells a site as a browser's {@code Origin} does: in lower case, without a default port. */
  static final class Origin implements ITypeConverter<String> {
    private static final Pattern FORM =
        Pattern.compile("([a-z][a-z0-9+.-]*)://(" + HOST + ")(:[0-9]{1,5})?/?");

    @Override
    public String convert(String text) {
      if (text.equals(HttpSettings.ANY_SITE)) {
        return text;
      }
      Matcher parts = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
      if (!parts.matches()) {
        throw new TypeConversionException(
            "'"
                + text
                + "' is not an origin, such as https://shop.example or http://localhost:3000");
      }
      String port = parts.group(3);
      boolean implied =
          port == null || Set.of("http:80", "https:443").contains(parts.group(1) + port);
      return parts.group(1) + "://" + parts.group(2) + (implied ? "" : port);
    }
  }

  static final class Host implements ITypeConverter<String> {
    @Override
    public String convert(String text) {
      String name = text.strip().toLowerCase(Locale.ROOT);
      if (!name.matches(HOST)) {
        throw new TypeConversionException(
            "'" + text + "' is not a host name without a port, such as search.example");
      }
      return name.replaceAll("[\\[\\]]", "");
    }
  }

  /** Refuses flags that are incomplete, or too weak for the address. */
  void check(SecurityOptions security) {
    if (address == null) {
      if (!origins.isEmpty() || !hosts.isEmpty()) {
        throw CommandFailure.usage("--http-origins and --http-hosts need --http");
      }
      return;
    }
    security.check(address);
    if (origins.contains(HttpSettings.ANY_SITE) && security.tokens == null) {
      throw CommandFailure.usage(
          "--http-origins '*' needs --tokens, or any web page could change your data");
    }
  }

  @Nullable HttpSettings settings() {
    return address == null
        ? null
        : new HttpSettings(address, Set.copyOf(origins), Set.copyOf(hosts));
  }
}
