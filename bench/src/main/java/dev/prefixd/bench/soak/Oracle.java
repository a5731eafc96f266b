package dev.prefixd.bench.soak;

import dev.prefixd.bench.soak.Model.Range;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Answers queries by scanning the model, as of the revision that the server's answer names. */
final class Oracle {
  static final int NO_MATCH = -1;

  /** One entry of an answer. */
  record Hit(String term, double weight, int edits) {}

  private record Candidate(int position, double weight, int edits) {}

  private static final Comparator<Candidate> RANK =
      Comparator.comparingInt(Candidate::edits)
          .thenComparing(Comparator.comparingDouble(Candidate::weight).reversed())
          .thenComparingInt(Candidate::position);

  private final Model model;

  Oracle(Model model) {
    this.model = model;
  }

  long count(Range range, long revision) throws InterruptedException {
    return present(range, false, revision).count();
  }

  List<Hit> inOrder(Range range, boolean descending, int limit, long revision)
      throws InterruptedException {
    return present(range, descending, revision)
        .limit(limit)
        .mapToObj(i -> new Hit(model.term(i), model.weight(i, revision), 0))
        .toList();
  }

  /** The best matches, given each position's edits or {@link #NO_MATCH}. */
  List<Hit> best(Range range, IntUnaryOperator editsAt, int limit, long revision)
      throws InterruptedException {
    model.awaitRecorded(revision);
    PriorityQueue<Candidate> worstFirst = new PriorityQueue<>(RANK.reversed());
    for (int i = range.from(); i < range.to(); i++) {
      int edits = editsAt.applyAsInt(i);
      if (edits != NO_MATCH && model.holds(i, revision)) {
        Candidate candidate = new Candidate(i, model.weight(i, revision), edits);
        if (worstFirst.size() < limit) {
          worstFirst.add(candidate);
        } else if (RANK.compare(candidate, worstFirst.element()) < 0) {
          worstFirst.remove();
          worstFirst.add(candidate);
        }
      }
    }
    return worstFirst.stream()
        .sorted(RANK)
        .map(c -> new Hit(model.term(c.position()), c.weight(), c.edits()))
        .toList();
  }

  /**
   * The optimal string alignment distance from typed code points to a key, or to its closest start;
   * {@link #NO_MATCH} if that is over {@code most}.
   */
  static int edits(int[] typed, String key, boolean whole, int most) {
    int[] twoBack = new int[typed.length + 1];
    int[] oneBack = new int[typed.length + 1];
    int[] row = new int[typed.length + 1];
    for (int j = 0; j <= typed.length; j++) {
      row[j] = j;
    }
    int closest = typed.length;
    int previous = -1;
    for (int at = 0; at < key.length(); ) {
      int letter = key.codePointAt(at);
      at += Character.charCount(letter);
      int[] spare = twoBack;
      twoBack = oneBack;
      oneBack = row;
      row = spare;
      row[0] = oneBack[0] + 1;
      int least = row[0];
      for (int j = 1; j <= typed.length; j++) {
        int replaced = oneBack[j - 1] + (typed[j - 1] == letter ? 0 : 1);
        row[j] = Math.min(replaced, 1 + Math.min(oneBack[j], row[j - 1]));
        if (j > 1 && typed[j - 1] == previous && typed[j - 2] == letter) {
          row[j] = Math.min(row[j], twoBack[j - 2] + 1);
        }
        least = Math.min(least, row[j]);
      }
      previous = letter;
      closest = whole ? row[typed.length] : Math.min(closest, row[typed.length]);
      if (least > most) {
        break;
      }
    }
    return closest <= most ? closest : NO_MATCH;
  }

  private IntStream present(Range range, boolean descending, long revision)
      throws InterruptedException {
    model.awaitRecorded(revision);
    return IntStream.range(range.from(), range.to())
        .map(i -> descending ? range.to() - 1 - (i - range.from()) : i)
        .filter(i -> model.holds(i, revision));
  }
}
