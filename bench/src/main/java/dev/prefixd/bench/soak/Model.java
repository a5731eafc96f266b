package dev.prefixd.bench.soak;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.server.text.Folding;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a folded index must hold at every revision: a sorted array of terms, and each term's history
 * of weights. It shares only the folding of text with the server.
 *
 * <p>One thread records, in the order of revisions. Any thread may read a revision once {@link
 * #awaitRecorded} has returned for it.
 */
final class Model {
  /** The weight of a deleted entry. */
  static final double ABSENT = Double.NaN;

  /** The positions from {@code from} up to, but without, {@code to}. */
  record Range(int from, int to) {}

  private record Row(String key, String term, double loadedWeight) {}

  private record Version(long revision, double weight, @Nullable Version older) {}

  private final Row[] rows;
  private final AtomicReferenceArray<@Nullable Version> newest;
  private long recorded;

  Model(Corpus corpus) {
    rows =
        IntStream.range(0, corpus.size())
            .mapToObj(
                i -> new Row(Folding.FOLDED.key(corpus.term(i)), corpus.term(i), corpus.weight(i)))
            .toArray(Row[]::new);
    Arrays.sort(
        rows,
        Comparator.comparing(Row::key, Model::byCodePoint)
            .thenComparing(Row::term, Model::byCodePoint));
    newest = new AtomicReferenceArray<>(rows.length);
  }

  int size() {
    return rows.length;
  }

  String term(int position) {
    return rows[position].term();
  }

  String key(int position) {
    return rows[position].key();
  }

  double weight(int position, long revision) {
    for (Version v = newest.get(position); v != null; v = v.older()) {
      if (v.revision() <= revision) {
        return v.weight();
      }
    }
    return rows[position].loadedWeight();
  }

  boolean holds(int position, long revision) {
    return !Double.isNaN(weight(position, revision));
  }

  Range all() {
    return new Range(0, rows.length);
  }

  /** Where the keys are that start with a key. */
  Range startingWith(String prefix) {
    return new Range(
        first(i -> byCodePoint(key(i), prefix) >= 0),
        first(i -> byCodePoint(key(i), prefix) >= 0 && !key(i).startsWith(prefix)));
  }

  /** Notes the weights, by position, that an acknowledged write left. */
  synchronized void record(long revision, Map<Integer, Double> weights) {
    weights.forEach((at, weight) -> newest.set(at, new Version(revision, weight, newest.get(at))));
    recorded = revision;
    notifyAll();
  }

  /** A reader can hear of a revision before the writer that made it does. */
  synchronized void awaitRecorded(long revision) throws InterruptedException {
    while (recorded < revision) {
      wait();
    }
  }

  private int first(IntPredicate holdsFromThereOn) {
    int low = 0;
    int high = rows.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (holdsFromThereOn.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private static int byCodePoint(String a, String b) {
    for (int i = 0; i < Math.min(a.length(), b.length()); i++) {
      if (a.charAt(i) != b.charAt(i)) {
        return Integer.compare(a.codePointAt(i), b.codePointAt(i));
      }
    }
    return Integer.compare(a.length(), b.length());
  }
}
