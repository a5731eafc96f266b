package dev.prefixd.examples.classics;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import java.io.PrintStream;
import java.util.stream.IntStream;

/**
 * Finds the longest substring of two texts. Every substring is the start of a suffix. So it stores
 * the suffixes of one text, and slides a window over the other. The window grows whenever {@code
 * count} finds it, and otherwise moves on, which takes one call for each character.
 *
 * <p>A term has at most 4,096 bytes. For a longer text, cut each suffix to the longest match that
 * you care about. For text with emoji, step by code points.
 */
public final class CommonSubstring {

  private CommonSubstring() {}

  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("usage: CommonSubstring HOST:PORT");
      System.exit(2);
    }
    try (PrefixClient client = PrefixClient.connect(args[0])) {
      run(client, System.out);
    }
  }

  static void run(PrefixClient client, PrintStream out) {
    IndexOptions exact = IndexOptions.defaults().withMatching(Matching.EXACT);
    Index suffixes = client.createIndexIfAbsent("example-suffixes", exact);
    String stored = "the quick brown fox";
    String other = "a thick brown fog";
    suffixes.replaceAll(
        IntStream.range(0, stored.length()).mapToObj(at -> Entry.of(stored.substring(at))));

    String longest = "";
    for (int end = 1; end <= other.length(); end++) {
      String window = other.substring(end - longest.length() - 1, end);
      if (suffixes.count(window) > 0) {
        longest = window;
      }
    }
    out.println(longest);
  }
}
