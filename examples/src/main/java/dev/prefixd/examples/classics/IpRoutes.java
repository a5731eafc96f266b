package dev.prefixd.examples.classics;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import java.io.PrintStream;
import java.util.List;

/**
 * Routes an IP address by the narrowest range that holds it. A range is stored as the bits of its
 * network, so that range is the longest prefix of the address's bits.
 */
public final class IpRoutes {

  private IpRoutes() {}

  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("usage: IpRoutes HOST:PORT");
      System.exit(2);
    }
    try (PrefixClient client = PrefixClient.connect(args[0])) {
      run(client, System.out);
    }
  }

  static void run(PrefixClient client, PrintStream out) {
    IndexOptions exact = IndexOptions.defaults().withMatching(Matching.EXACT);
    Index routes = client.createIndexIfAbsent("example-routes", exact);
    routes.replaceAll(
        List.of(
            Entry.of(bits("0.0.0.0", 0)).withPayload("uplink"),
            Entry.of(bits("10.0.0.0", 8)).withPayload("campus"),
            Entry.of(bits("10.4.16.0", 20)).withPayload("lab")));

    for (String address : List.of("10.4.31.7", "10.4.32.7", "192.0.2.1")) {
      Entry route = routes.prefixesOf(bits(address, 32), 1).get(0);
      out.println(address + " " + route.payloadText());
    }
  }

  /**
   * A term is never empty, so a leading 4 makes room for the default route. It also keeps IPv4
   * apart from IPv6 ranges, which can start with 6.
   */
  private static String bits(String address, int length) {
    StringBuilder bits = new StringBuilder();
    for (String octet : address.split("\\.", -1)) {
      bits.append(Integer.toBinaryString(0x100 | Integer.parseInt(octet)).substring(1));
    }
    return "4" + bits.substring(0, length);
  }
}
