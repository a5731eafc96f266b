package dev.prefixd.server.trie;

import java.util.Arrays;

/** A key with its weight and value, or the deletion of a key. Its arrays are never modified. */
@SuppressWarnings("ArrayRecordComponent") // Compared by sameAs, and copies would cost every result.
public record Leaf(byte[] key, double weight, byte[] value) {
  /** The value of most leaves; shared, so that they cost no array. */
  public static final byte[] NO_VALUE = {};

  /** The weight that marks a deletion. Every other weight is finite. */
  public static final double DELETED = Double.NEGATIVE_INFINITY;

  public static Leaf deletion(byte[] key) {
    return new Leaf(key, DELETED, NO_VALUE);
  }

  public boolean isDeletion() {
    return weight == DELETED;
  }

  /** A weight's bits, flipped so that a higher weight is a higher unsigned number. */
  public static long sortable(double weight) {
    long bits = Double.doubleToRawLongBits(weight);
    return bits ^ (bits >> (Long.SIZE - 1) | Long.MIN_VALUE);
  }

  /** Whether another leaf of this key has the same weight and value. */
  public boolean sameAs(Leaf other) {
    return weight == other.weight && Arrays.equals(value, other.value);
  }

  /**
   * The rank order of leaves: the higher weight first, and then the lower key. Negative if the
   * first of the two leads.
   */
  public static int compareRank(double weight, byte[] key, double otherWeight, byte[] otherKey) {
    int order = compareWeights(weight, otherWeight);
    return order != 0 ? order : Arrays.compareUnsigned(key, otherKey);
  }

  /** The first half of rank order, for those who can tell the order of keys without them. */
  public static int compareWeights(double weight, double otherWeight) {
    return weight == otherWeight ? 0 : weight > otherWeight ? -1 : 1;
  }
}
