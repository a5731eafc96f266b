package dev.prefixd.bench.meilisearch;

import com.google.common.math.Quantiles;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.client.Entry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Types queries into one server, a keystroke at a time, and keeps what they cost. */
final class Typing {
  /** A few names are too common, or too odd, for either side to show them. */
  private static final double MIN_SHARE_FOUND = 0.8;

  private final String who;
  private final Function<String, String> search;
  private final Function<String, List<String>> ids;
  private final Supplier<Duration> cpu;
  private final List<Long> nanos = new ArrayList<>();
  private Duration cpuAtStart = Duration.ZERO;
  private int warmUps;
  private int empty;

  /**
   * Takes a server.
   *
   * @param search gives the body of its answer
   * @param ids reads such a body
   * @param cpu what its process has used so far
   */
  Typing(
      String who,
      Function<String, String> search,
      Function<String, List<String>> ids,
      Supplier<Duration> cpu) {
    this.who = who;
    this.search = search;
    this.ids = ids;
    this.cpu = cpu;
  }

  /** What the box holds after each character of a query. */
  static List<String> keystrokes(String query) {
    return IntStream.rangeClosed(1, query.codePointCount(0, query.length()))
        .mapToObj(keys -> query.substring(0, query.offsetByCodePoints(0, keys)))
        .toList();
  }

  void warmUp(List<String> queries, Duration length) {
    long end = System.nanoTime() + length.toNanos();
    for (int i = 0; System.nanoTime() - end < 0; i++) {
      for (String typed : keystrokes(queries.get(i % queries.size()))) {
        List<String> unused = ids.apply(search.apply(typed));
        warmUps++;
      }
    }
  }

  /** The two sides rank by rules of their own, so each need only find names that it is given. */
  void check(List<String> names, List<Entry> records) {
    long found =
        names.stream()
            .filter(
                name ->
                    ids.apply(search.apply(name)).stream()
                        .anyMatch(id -> records.get(Integer.parseInt(id)).term().equals(name)))
            .count();
    if (found < MIN_SHARE_FOUND * names.size()) {
      throw new BenchException(who + " found only " + found + " of " + names.size() + " names");
    }
  }

  /** All CPU counts from here on, so that work put off until after a turn is not missed. */
  void start() {
    cpuAtStart = cpu.get();
  }

  void time(List<String> queries) {
    for (String query : queries) {
      for (String typed : keystrokes(query)) {
        long start = System.nanoTime();
        String answer = search.apply(typed);
        nanos.add(System.nanoTime() - start);
        empty += ids.apply(answer).isEmpty() ? 1 : 0;
      }
    }
  }

  double cpuMicros() {
    return cpu.get().minus(cpuAtStart).toNanos() / 1e3 / nanos.size();
  }

  double p99Micros() {
    return Quantiles.percentiles().index(99).compute(nanos) / 1e3;
  }

  String describe() {
    return String.format(
        Locale.ROOT,
        "Keystrokes into %s: %,d to warm up, and %,d timed, of which %,d found nothing.",
        who,
        warmUps,
        nanos.size(),
        empty);
  }
}
