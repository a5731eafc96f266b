package dev.prefixd.examples.classics;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.client.Suggestion;
import java.io.PrintStream;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Finds the words that a phone's digits spell. On its keypad 2 stands for a, b or c, so each digit
 * becomes a class such as {@code [abc]} in a pattern.
 */
public final class T9 {
  private static final List<String> KEYS =
      List.of("abc", "def", "ghi", "jkl", "mno", "pqrs", "tuv", "wxyz");

  private T9() {}

  public static void main(String[] args) {
    if (args.length != 1) {
      System.err.println("usage: T9 HOST:PORT");
      System.exit(2);
    }
    try (PrefixClient client = PrefixClient.connect(args[0])) {
      run(client, System.out);
    }
  }

  static void run(PrefixClient client, PrintStream out) {
    Index words = client.createIndexIfAbsent("example-t9", IndexOptions.defaults());
    words.replaceAll(
        List.of(
            Entry.of("book", 80),
            Entry.of("cool", 95),
            Entry.of("cook", 30),
            Entry.of("cookie", 50)));

    out.println("2665: " + find(words, pattern("2665")));
    out.println("with longer words: " + find(words, pattern("2665") + "*"));
  }

  /** Takes the digits 2 to 9. */
  private static String pattern(String digits) {
    return digits
        .chars()
        .mapToObj(digit -> "[" + KEYS.get(digit - '2') + "]")
        .collect(Collectors.joining());
  }

  private static List<String> find(Index words, String pattern) {
    return words.suggest(SuggestQuery.pattern(pattern)).stream().map(Suggestion::term).toList();
  }
}
