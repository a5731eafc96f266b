package dev.prefixd.bench.quality;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.quality.Typist.Way;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.Matching;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names typed in generated ways, on a relevance index and on a word index with {@code fuzzy}. */
final class TypedNames {
  private static final int NAMES_PER_WAY = 300;
  private static final int QUICK_NAMES_PER_WAY = 10;
  private static final Pattern THREE_TO_FIVE_WORDS = Pattern.compile("\\S+( \\S+){2,4}");

  /** The share that one index finds in one way, or in all if there is none. */
  private record Found(Matching matching, @Nullable Way way) implements Side {
    @Override
    public Contender contender() {
      return Places.WORD_INDEX;
    }
  }

  /** The mean keystrokes of all ways. */
  private record Keys(Matching matching) implements Side {
    @Override
    public Contender contender() {
      return Places.WORD_INDEX;
    }
  }

  private TypedNames() {}

  static List<Comparison<Side>> table() {
    List<Comparison<Side>> rows = new ArrayList<>();
    rows.add(found("all", "all ways", null, Target.atLeast(97)));
    for (Way way : Way.values()) {
      rows.add(found(way.id, way.label, way, Target.NONE));
    }
    rows.add(
        Places.keys(
            "keys/ways",
            "a long name, all ways",
            new Keys(Matching.RELEVANCE),
            new Keys(Matching.WORDS)));
    return rows;
  }

  private static Comparison<Side> found(String id, String work, @Nullable Way way, Target target) {
    return new Comparison<>(
        "found/" + id,
        "among the first five: " + work,
        Unit.PERCENT,
        new Found(Matching.RELEVANCE, way),
        new Found(Matching.WORDS, way),
        target);
  }

  /** Takes two indexes of the entries. */
  static Map<Side, Double> measure(List<Entry> entries, Index relevance, Index words, Run run)
      throws IOException {
    Map<String, Double> names = new LinkedHashMap<>();
    entries.forEach(entry -> names.put(entry.term(), entry.weight()));
    Map<Way, List<Attempt>> attempts = attempts(Corpus.of("names", names), run);
    Map<Side, Double> figures = new HashMap<>();
    for (Matching matching : List.of(Matching.RELEVANCE, Matching.WORDS)) {
      Index index = matching == Matching.WORDS ? words : relevance;
      Function<String, List<String>> search =
          Attempt.shown(index, matching == Matching.WORDS, Entry::term);
      attempts.forEach(
          (way, tried) ->
              figures.put(
                  new Found(matching, way),
                  Scores.percent(tried, attempt -> attempt.isFound(search))));
      List<Attempt> all = attempts.values().stream().flatMap(List::stream).toList();
      figures.put(
          new Found(matching, null), Scores.percent(all, attempt -> attempt.isFound(search)));
      figures.put(new Keys(matching), Attempt.meanKeystrokes(all, search));
    }
    return figures;
  }

  /** Each way takes the first names, in one shuffled order, in which it changes something. */
  private static Map<Way, List<Attempt>> attempts(Corpus corpus, Run run) throws IOException {
    Corpus names =
        corpus.sample(corpus.size()).without(name -> !THREE_TO_FIVE_WORDS.matcher(name).matches());
    Typist typist = Typist.withRealMisspellings();
    Map<Way, List<Attempt>> attempts = new EnumMap<>(Way.class);
    for (Way way : Way.values()) {
      attempts.put(
          way,
          names
              .terms()
              .flatMap(
                  name -> typist.type(name, way).map(typed -> new Attempt(name, typed)).stream())
              .limit(run.isQuick() ? QUICK_NAMES_PER_WAY : NAMES_PER_WAY)
              .toList());
    }
    run.note(
        "Names typed in each way: at least "
            + attempts.values().stream().mapToInt(List::size).min().orElseThrow()
            + ".");
    return attempts;
  }
}
