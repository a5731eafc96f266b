package dev.prefixd.bench.quality;

import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.SuggestQuery;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What someone looks for, as a name or an id, and all that they type for it. */
record Attempt(String name, String typed) {
  static final int SHOWN = 5;

  /** What an index shows for a text. Many attempts start alike, so each text is asked only once. */
  static Function<String, List<String>> shown(
      Index index, boolean fuzzy, Function<Entry, String> name) {
    Map<String, List<String>> answers = new ConcurrentHashMap<>();
    return typed ->
        answers.computeIfAbsent(
            typed,
            text ->
                index.suggest(SuggestQuery.prefix(text).withFuzzy(fuzzy).withLimit(SHOWN)).stream()
                    .map(found -> name.apply(found.entry()))
                    .toList());
  }

  static double meanKeystrokes(List<Attempt> attempts, Function<String, List<String>> search) {
    return attempts.parallelStream()
        .mapToInt(attempt -> attempt.keystrokes(search))
        .average()
        .orElseThrow();
  }

  /** Whether the name is shown once everything is typed. */
  boolean isFound(Function<String, List<String>> search) {
    return search.apply(typed).contains(name);
  }

  /** The characters typed until the name is first shown, or all of them if it never is. */
  int keystrokes(Function<String, List<String>> search) {
    List<String> texts = Queries.keystrokes(typed);
    return IntStream.range(1, texts.size())
        .filter(keys -> search.apply(texts.get(keys - 1)).contains(name))
        .findFirst()
        .orElse(texts.size());
  }
}
