package dev.prefixd.server.index.segment;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The entries of a segment whose weights have changed since it was built, with their new weights
 * and ranks. They keep their numbers, so a click reads no text and writes no list.
 *
 * <p>It is an immutable tree over those numbers, with 64 slots in a node. Each slot knows the best
 * rank below it, so a scan finds the entries that have risen without reading the others.
 */
public final class Reweights {
  private static final int SLOT_BITS = 6;
  private static final double[] NO_NUMBERS = {};
  private static final Node[] NO_NODES = {};
  private static final Node EMPTY = new Node(0, NO_NUMBERS, NO_NODES, NO_NUMBERS);

  /** The arrays have an element for each used slot. A leaf has weights, and any other children. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or modified.
  private record Node(long used, double[] ranks, Node[] children, double[] weights) {
    boolean has(int slot) {
      return (used >>> slot & 1) != 0;
    }

    int indexOf(int slot) {
      return Long.bitCount(used & ((1L << slot) - 1));
    }

    double best() {
      double best = Double.NEGATIVE_INFINITY;
      for (double rank : ranks) {
        best = rank > best ? rank : best;
      }
      return best;
    }
  }

  private final Node root;
  private final int rootShift;
  private final Exclusions members;
  private final double best;

  private Reweights(Node root, int rootShift, Exclusions members) {
    this.root = root;
    this.rootShift = rootShift;
    this.members = members;
    best = root.best();
  }

  /** None, for a segment of this size. */
  static Reweights none(int size) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(size | 1);
    return new Reweights(EMPTY, (bits - 1) / SLOT_BITS * SLOT_BITS, Exclusions.NONE);
  }

  public int count() {
    return members.count();
  }

  /** The same entries, for a scan in the filed order to pass over. */
  public Exclusions asExclusions() {
    return members;
  }

  /** The highest new rank. */
  public double best() {
    return best;
  }

  /** An entry's new rank; NaN if it has none. */
  public double rank(int number) {
    Node leaf = leafOf(number);
    return leaf.has(slot(number, 0)) ? leaf.ranks[leaf.indexOf(slot(number, 0))] : Double.NaN;
  }

  /** An entry's new weight; NaN if it has none. */
  double weight(int number) {
    Node leaf = leafOf(number);
    return leaf.has(slot(number, 0)) ? leaf.weights[leaf.indexOf(slot(number, 0))] : Double.NaN;
  }

  public boolean has(int number) {
    return members.excludes(number);
  }

  /** The first entry from a number on with at least this new rank, or {@link Postings#END}. */
  public int next(int from, double leastRank) {
    return best < leastRank || (long) from >>> rootShift >= Long.SIZE
        ? Postings.END
        : next(root, rootShift, from, leastRank);
  }

  /** Their numbers, ascending. */
  IntStream numbers() {
    return members.differences(Exclusions.NONE);
  }

  /** Gives some entries of a segment, which are distinct, new weights. */
  Reweights with(int[] numbers, double[] weights, StoredSegment segment, Analyzer analyzer) {
    Node next = root;
    Row row = segment.newRow();
    boolean anyNew = false;
    for (int i = 0; i < numbers.length; i++) {
      row.moveTo(numbers[i]);
      next =
          with(
              next, rootShift, numbers[i], weights[i], analyzer.rankOf(weights[i]) - row.penalty());
      anyNew |= !has(numbers[i]);
    }
    return new Reweights(
        next,
        rootShift,
        anyNew
            ? members.flip(IntStream.of(numbers).filter(n -> !has(n)), segment.size())
            : members);
  }

  private Node leafOf(int number) {
    Node node = root;
    for (int shift = rootShift; shift > 0; shift -= SLOT_BITS) {
      if (!node.has(slot(number, shift))) {
        return EMPTY;
      }
      node = node.children[node.indexOf(slot(number, shift))];
    }
    return node;
  }

  private static int next(Node node, int shift, int from, double leastRank) {
    int first = slot(from, shift);
    int index = node.indexOf(first);
    for (long slots = node.used >>> first << first; slots != 0; slots &= slots - 1, index++) {
      if (node.ranks[index] >= leastRank) {
        int slot = Long.numberOfTrailingZeros(slots);
        int start = slot == first ? from : ((from >>> shift) - first + slot) << shift;
        int found =
            shift == 0 ? start : next(node.children[index], shift - SLOT_BITS, start, leastRank);
        if (found != Postings.END) {
          return found;
        }
      }
    }
    return Postings.END;
  }

  private static Node with(Node node, int shift, int number, double weight, double rank) {
    int slot = slot(number, shift);
    int index = node.indexOf(slot);
    int added = node.has(slot) ? 0 : 1;
    long used = node.used | 1L << slot;
    if (shift == 0) {
      return new Node(
          used,
          set(node.ranks, index, added, rank),
          NO_NODES,
          set(node.weights, index, added, weight));
    }
    Node child =
        with(added == 0 ? node.children[index] : EMPTY, shift - SLOT_BITS, number, weight, rank);
    Node[] children = Arrays.copyOf(node.children, node.children.length + added);
    System.arraycopy(node.children, index, children, index + added, node.children.length - index);
    children[index] = child;
    return new Node(used, set(node.ranks, index, added, child.best()), children, NO_NUMBERS);
  }

  /** A copy with an element replaced, or inserted if one is added. */
  private static double[] set(double[] old, int index, int added, double value) {
    double[] values = Arrays.copyOf(old, old.length + added);
    System.arraycopy(old, index, values, index + added, old.length - index);
    values[index] = value;
    return values;
  }

  private static int slot(int number, int shift) {
    return number >>> shift & (Long.SIZE - 1);
  }
}
