package dev.prefixd.server.index.words;

import dev.prefixd.server.trie.Cursor;
import dev.prefixd.server.trie.Descent;
import dev.prefixd.server.trie.Leaf;
import java.util.Arrays;
import java.util.List;

/** Some tokens of one segment, as ranges of their numbers. */
final class TokenSet {
  private static final int[] NO_RANGES = {};

  /** Pairs of a range's last token and its size. */
  private int[] ranges = NO_RANGES;

  private int size;
  private final int signature;

  TokenSet() {
    this(0);
  }

  TokenSet(int signature) {
    this.signature = signature;
  }

  /** Adds the tokens on or below an edge of the dictionary. */
  void addAll(Cursor edge) {
    add((int) edge.weight(), (int) edge.count());
  }

  /** Adds the token that a descent of the dictionary has spelled, or all that start with it. */
  void add(Descent descent, boolean whole) {
    if (!whole) {
      addAll(descent.edge());
      return;
    }
    double token = descent.weightOfKeyEndingHere();
    if (token != Leaf.DELETED) {
      add((int) token, 1);
    }
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Adds new readers that together hold the entries with any of the tokens. */
  void open(Segment segment, List<PackedPostings> lists) {
    for (int i = 0; i < size; i += 2) {
      segment.addLists(ranges[i], ranges[i + 1], lists);
    }
  }

  /** The {@link Signatures} bits that every entry with one of the tokens has. */
  int signature() {
    return signature;
  }

  private void add(int last, int count) {
    ranges = size < ranges.length ? ranges : Arrays.copyOf(ranges, 2 * size + 2);
    ranges[size++] = last;
    ranges[size++] = count;
  }
}
