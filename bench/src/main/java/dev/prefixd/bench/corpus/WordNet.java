package dev.prefixd.bench.corpus;

import com.google.common.base.Splitter;
import dev.prefixd.bench.harness.Packages;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** WordNet's nouns of two words or more, as written, such as "St. John's wort". */
public final class WordNet {
  public static final String NAME = "wordnet";

  private static final Splitter FIELDS = Splitter.on(' ');

  private WordNet() {}

  /** A noun weighs 1, plus the times that it was met in WordNet's tagged texts. */
  public static Corpus phrases() throws IOException {
    // A line is a sense, such as "new_york%1:15:00::", its number and its count.
    Map<String, Double> counts = new HashMap<>();
    for (String line : lines("cntlist.rev")) {
      counts.merge(
          line.substring(0, line.indexOf('%')),
          Double.valueOf(FIELDS.splitToList(line).get(2)),
          Double::sum);
    }
    // The fourth field of a line counts its words, in hexadecimal. A number follows each word.
    Map<String, Double> weights = new LinkedHashMap<>();
    for (String line : lines("data.noun")) {
      List<String> fields = FIELDS.splitToList(line);
      for (int i = 0; i < Integer.parseInt(fields.get(3), 16); i++) {
        String noun = fields.get(4 + 2 * i);
        if (noun.contains("_")) {
          weights.put(
              noun.replace('_', ' '), 1 + counts.getOrDefault(noun.toLowerCase(Locale.ROOT), 0.0));
        }
      }
    }
    return Corpus.of(NAME, weights);
  }

  /** The lines of the licence are indented. */
  private static List<String> lines(String file) throws IOException {
    return Files.readAllLines(Packages.debian("usr/share/wordnet/" + file, "wordnet-base")).stream()
        .filter(line -> !line.startsWith(" "))
        .toList();
  }
}
