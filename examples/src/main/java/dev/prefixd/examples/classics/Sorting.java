package dev.prefixd.examples.classics;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.SearchQuery;
import java.io.PrintStream;
import java.util.stream.Stream;

/**
 * Sorts a list by searching for the empty prefix. A folded index, as here, sorts without regard to
 * case and accents, and an exact one by code point. Equal lines merge unless each has an id of its
 * own.
 */
public final class Sorting {

  private Sorting() {}

  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("usage: Sorting HOST:PORT");
      System.exit(2);
    }
    try (PrefixClient client = PrefixClient.connect(args[0])) {
      run(client, System.out);
    }
  }

  static void run(PrefixClient client, PrintStream out) {
    Index lines = client.createIndexIfAbsent("example-sorting", IndexOptions.defaults());
    lines.replaceAll(Stream.of("Zürich", "oslo", "Århus", "Łódź", "oslo", "Berlin").map(Entry::of));

    try (Stream<Entry> all = lines.search("")) {
      out.println(all.map(Entry::term).toList());
    }
    SearchQuery lastTwo = SearchQuery.prefix("").withDescending(true).withLimit(2);
    try (Stream<Entry> last = lines.search(lastTwo)) {
      out.println(last.map(Entry::term).toList());
    }
  }
}
