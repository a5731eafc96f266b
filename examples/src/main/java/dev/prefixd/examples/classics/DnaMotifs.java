package dev.prefixd.examples.classics;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.SearchQuery;
import java.io.PrintStream;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds motifs in a DNA sequence. Each window of the sequence is an entry, with its position as the
 * id. A motif in IUPAC codes becomes a pattern, and {@code count} gives the frequency of a plain
 * one. No motif may be longer than a window.
 */
public final class DnaMotifs {
  private static final int WINDOW = 12;
  private static final Map<Character, String> IUPAC =
      Map.of('W', "[AT]", 'S', "[CG]", 'R', "[AG]", 'Y', "[CT]", 'N', "?");

  private DnaMotifs() {}

  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("usage: DnaMotifs HOST:PORT");
      System.exit(2);
    }
    try (PrefixClient client = PrefixClient.connect(args[0])) {
      run(client, System.out);
    }
  }

  static void run(PrefixClient client, PrintStream out) {
    IndexOptions exact = IndexOptions.defaults().withMatching(Matching.EXACT);
    Index windows = client.createIndexIfAbsent("example-dna", exact);
    String sequence = "GGTATAAAAGGCCTATATATGCTATACAT";
    windows.replaceAll(IntStream.range(0, sequence.length()).mapToObj(at -> window(sequence, at)));

    String tataBox = "TATAWAW";
    try (Stream<Entry> hits = windows.search(SearchQuery.pattern(pattern(tataBox) + "*"))) {
      hits.forEach(hit -> out.println(hit.id() + " " + hit.term().substring(0, tataBox.length())));
    }
    out.println(windows.count("TATA") + " times TATA");
  }

  private static Entry window(String sequence, int start) {
    int end = Math.min(start + WINDOW, sequence.length());
    return Entry.of(sequence.substring(start, end)).withId(Integer.toString(start));
  }

  private static String pattern(String motif) {
    return motif
        .chars()
        .mapToObj(code -> IUPAC.getOrDefault((char) code, Character.toString(code)))
        .collect(Collectors.joining());
  }
}
