package dev.prefixd.examples.classics;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import java.io.PrintStream;
import java.util.stream.Stream;

/**
 * Finds the greatest XOR and the k-th smallest of some numbers. They are stored as bit strings of
 * one length, so that their order as text is their order as numbers. Both answers are then built a
 * bit at a time, with one {@code count} for each bit.
 *
 * <p>To count a number more than once, give each copy an id of its own.
 */
public final class Numbers {
  private static final int WIDTH = 8;

  private Numbers() {}

  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("usage: Numbers HOST:PORT");
      System.exit(2);
    }
    try (PrefixClient client = PrefixClient.connect(args[0])) {
      run(client, System.out);
    }
  }

  static void run(PrefixClient client, PrintStream out) {
    IndexOptions exact = IndexOptions.defaults().withMatching(Matching.EXACT);
    Index numbers = client.createIndexIfAbsent("example-numbers", exact);
    numbers.replaceAll(Stream.of(3, 10, 5, 25, 2, 8).map(number -> Entry.of(bits(number))));

    int given = 5;
    int partner = partnerWithGreatestXor(numbers, given);
    out.println(given + " xor " + partner + " = " + (given ^ partner));
    out.println("fourth smallest: " + kthSmallest(numbers, 4));
  }

  /** Takes the opposite bit whenever some number has it. */
  private static int partnerWithGreatestXor(Index numbers, int given) {
    StringBuilder found = new StringBuilder();
    for (int bit = WIDTH - 1; bit >= 0; bit--) {
      int own = (given >> bit) & 1;
      int opposite = 1 - own;
      boolean exists = numbers.count(found.toString() + opposite) > 0;
      found.append(exists ? opposite : own);
    }
    return Integer.parseInt(found.toString(), 2);
  }

  /** Takes a 0 if enough numbers go on with it, and otherwise skips all of those. */
  private static int kthSmallest(Index numbers, long k) {
    StringBuilder found = new StringBuilder();
    long skipped = 0;
    while (found.length() < WIDTH) {
      long zeros = numbers.count(found + "0");
      if (k <= skipped + zeros) {
        found.append('0');
      } else {
        found.append('1');
        skipped += zeros;
      }
    }
    return Integer.parseInt(found.toString(), 2);
  }

  private static String bits(int number) {
    return Integer.toBinaryString((1 << WIDTH) | number).substring(1);
  }
}
