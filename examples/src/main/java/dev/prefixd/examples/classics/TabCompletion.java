package dev.prefixd.examples.classics;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import java.io.PrintStream;
import java.util.List;
import java.util.stream.Stream;

/**
 * Completes as a shell does. Tab extends the word as far as all matches agree. When that adds
 * nothing, it lists them.
 */
public final class TabCompletion {

  private TabCompletion() {}

  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("usage: TabCompletion HOST:PORT");
      System.exit(2);
    }
    try (PrefixClient client = PrefixClient.connect(args[0])) {
      run(client, System.out);
    }
  }

  static void run(PrefixClient client, PrintStream out) {
    IndexOptions exact = IndexOptions.defaults().withMatching(Matching.EXACT);
    Index commands = client.createIndexIfAbsent("example-commands", exact);
    commands.replaceAll(Stream.of("checkout", "cherry", "cherry-pick", "clone").map(Entry::of));

    for (String typed : List.of("cl", "ch", "che")) {
      String extended = commands.commonPrefix(typed);
      if (extended.length() > typed.length()) {
        out.println(typed + " -> " + extended);
      } else {
        try (Stream<Entry> matches = commands.search(typed)) {
          out.println(typed + ": " + matches.map(Entry::term).toList());
        }
      }
    }
  }
}
