package dev.prefixd.examples.classics;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import java.io.PrintStream;
import java.util.stream.Stream;

/** Finds the longest ending that some words share. Stored backwards, a suffix is a prefix. */
public final class CommonSuffix {

  private CommonSuffix() {}

  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("usage: CommonSuffix HOST:PORT");
      System.exit(2);
    }
    try (PrefixClient client = PrefixClient.connect(args[0])) {
      run(client, System.out);
    }
  }

  static void run(PrefixClient client, PrintStream out) {
    IndexOptions exact = IndexOptions.defaults().withMatching(Matching.EXACT);
    Index backwards = client.createIndexIfAbsent("example-endings", exact);
    backwards.replaceAll(
        Stream.of("nation", "station", "creation").map(word -> Entry.of(reverse(word))));

    out.println(reverse(backwards.commonPrefix("")));
  }

  private static String reverse(String text) {
    return new StringBuilder(text).reverse().toString();
  }
}
