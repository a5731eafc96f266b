package dev.prefixd.client;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** A server's host and port. An IPv6 host is in brackets. */
record Address(String host, int port) {
  private static final int DEFAULT_PORT = 50051;
  private static final Pattern SYNTAX =
      Pattern.compile("(\\[[0-9a-fA-F:.]+]|[\\w.-]+)(?::(\\d{1,5}))?");

  /** Parses a list that commas separate. */
  static List<Address> parseAll(String addresses) {
    return Arrays.stream(addresses.split(",", -1)).map(String::strip).map(Address::parse).toList();
  }

  private static Address parse(String address) {
    var parts = SYNTAX.matcher(address);
    if (parts.matches()) {
      int port = parts.group(2) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(2));
      if (port >= 1 && port <= 65_535) {
        return new Address(parts.group(1), port);
      }
    }
    throw new IllegalArgumentException(
        "\"" + address + "\" is not a server's address: expected HOST:PORT, as in localhost:50051");
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
