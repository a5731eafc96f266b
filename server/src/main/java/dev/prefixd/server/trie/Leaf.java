package dev.prefixd.server.trie;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A key with its weight and value, or the deletion of a key. Its arrays are never modified. */
public sealed class Leaf permits PendingLeaf {
  /** The value of most leaves; shared, so that they cost no array. */
  public static final byte[] NO_VALUE = {};

  private final byte[] key;
  private final double weight;
  private final byte @Nullable [] value;

  /** A null {@code value} makes a deletion, whose weight must be negative infinity. */
  public Leaf(byte[] key, double weight, byte @Nullable [] value) {
    this.key = key;
    this.weight = weight;
    this.value = value;
  }

  public static Leaf deletion(byte[] key) {
    return new Leaf(key, Double.NEGATIVE_INFINITY, null);
  }

  public final byte[] key() {
    return key;
  }

  public final double weight() {
    return weight;
  }

  /** Null for a deletion. */
  public final byte @Nullable [] value() {
    return value;
  }

  public final boolean isDeletion() {
    return value == null;
  }

  /** Rank order: the higher weight first, then the lower key. */
  public static int compareRank(Leaf a, Leaf b) {
    if (a.weight != b.weight) {
      return a.weight > b.weight ? -1 : 1;
    }
    return Arrays.compareUnsigned(a.key, b.key);
  }
}
