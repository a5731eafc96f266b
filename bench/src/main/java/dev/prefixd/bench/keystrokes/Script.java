package dev.prefixd.bench.keystrokes;

import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.corpus.QuerySet;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.client.Entry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Whole records, and what is typed into them. Seeded, so that it is the same in every run and JVM.
 *
 * @param records each has its position as its id
 * @param timed queries that no side sees before it is timed
 * @param warmUp the keystrokes of the other queries, and of some terms
 * @param names terms that every side must find
 */
record Script(List<Entry> records, List<String> timed, List<String> warmUp, List<String> names) {
  static final String FOLDERS_HELP = "Sets of real queries. Their entries go into one index.";

  /** Enough for a p99, and as many as the slowest peer answers in about a minute. */
  private static final int TIMED_QUERIES = 100;

  private static final int QUICK_ENTRIES = 2000;
  private static final int QUICK_QUERIES = 4;
  private static final int CHECKED_NAMES = 100;
  private static final int WARM_UP_NAMES = 5000;
  private static final long SEED = 12;

  /** A few names are too common, or too odd, for any side to show them. */
  private static final double MIN_SHARE_FOUND = 0.8;

  static Script read(List<String> folders, boolean quick) throws IOException {
    List<Entry> entries = new ArrayList<>();
    Set<String> distinct = new LinkedHashSet<>();
    for (String folder : folders) {
      QuerySet whole = QuerySet.read(Path.of(folder));
      QuerySet set = quick ? whole.first(QUICK_ENTRIES, QUICK_QUERIES) : whole;
      entries.addAll(set.entries());
      set.queries().forEach(query -> distinct.add(query.text()));
    }
    List<Entry> records =
        IntStream.range(0, entries.size())
            .mapToObj(i -> Records.completed(entries.get(i), i, entries.size()))
            .toList();
    List<String> queries = new ArrayList<>(distinct);
    Collections.shuffle(queries, new Random(SEED));
    List<String> timed = queries.subList(0, Math.min(TIMED_QUERIES, (queries.size() + 1) / 2));
    List<String> names = otherNames(records, timed);
    List<String> warmUp = new ArrayList<>(queries.subList(timed.size(), queries.size()));
    warmUp.addAll(names);
    return new Script(
        records, timed, keystrokes(warmUp), names.stream().limit(CHECKED_NAMES).toList());
  }

  /** Terms in random order, none of which is a timed query. */
  private static List<String> otherNames(List<Entry> records, List<String> timed) {
    Set<String> unseen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    unseen.addAll(timed);
    return new SplittableRandom(SEED)
        .ints(WARM_UP_NAMES, 0, records.size())
        .mapToObj(i -> records.get(i).term())
        .filter(term -> !unseen.contains(term))
        .toList();
  }

  static List<String> keystrokes(List<String> queries) {
    return queries.stream().flatMap(query -> Queries.keystrokes(query).stream()).toList();
  }

  Workload warmingUp(Workload.Query<String> search) {
    return Workload.rotating(warmUp.toArray(String[]::new), search);
  }

  /** The sides rank by rules of their own, so each need only find the names that it is given. */
  void check(String who, Function<String, List<String>> ids) {
    long found =
        names.stream()
            .filter(
                name ->
                    ids.apply(name).stream()
                        .anyMatch(id -> records.get(Integer.parseInt(id)).term().equals(name)))
            .count();
    if (found < MIN_SHARE_FOUND * names.size()) {
      throw new BenchException(who + " found only " + found + " of " + names.size() + " names");
    }
  }

  void describe(Run run) {
    run.noteFigures(
        "Whole records: %,d. Timed: the %,d keystrokes of %,d queries.",
        records.size(), keystrokes(timed).size(), timed.size());
  }
}
