package dev.prefixd.server.trie.edit;

import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A scan over leaves that already exist as objects. */
public final class LeafScan implements Scan {
  public static final Scan EMPTY = new LeafScan(() -> null);

  public static final Comparator<Leaf> BY_KEY = (a, b) -> Arrays.compareUnsigned(a.key(), b.key());

  private final Supplier<@Nullable Leaf> source;
  private @Nullable Leaf leaf;

  /** Scans what {@code source} returns, which must be in order, until it returns null. */
  public LeafScan(Supplier<@Nullable Leaf> source) {
    this.source = source;
  }

  /** Scans leaves that are distinct and in order. */
  public static Scan of(List<Leaf> sorted) {
    Iterator<Leaf> leaves = sorted.iterator();
    return new LeafScan(() -> leaves.hasNext() ? leaves.next() : null);
  }

  /** Sorts leaves by key. Of those with one key, the last is kept. */
  public static List<Leaf> sorted(List<Leaf> leaves) {
    if (leaves.size() < 2) {
      return leaves;
    }
    Leaf[] ordered = leaves.toArray(Leaf[]::new);
    Arrays.sort(ordered, BY_KEY);
    List<Leaf> distinct = new ArrayList<>(ordered.length);
    for (int i = 0; i < ordered.length; i++) {
      if (i + 1 == ordered.length || !Arrays.equals(ordered[i].key(), ordered[i + 1].key())) {
        distinct.add(ordered[i]);
      }
    }
    return distinct;
  }

  @Override
  public boolean next() {
    leaf = source.get();
    return leaf != null;
  }

  @Override
  public Leaf leaf() {
    return Objects.requireNonNull(leaf);
  }

  @Override
  public byte[] key() {
    return leaf().key();
  }

  @Override
  public int keyLength() {
    return leaf().key().length;
  }

  @Override
  public double weight() {
    return leaf().weight();
  }

  @Override
  public byte[] value() {
    return leaf().value();
  }
}
