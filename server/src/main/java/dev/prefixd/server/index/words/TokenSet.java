package dev.prefixd.server.index.words;

import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.Cursor;
import dev.prefixd.server.trie.Descent;
import dev.prefixd.server.trie.Leaf;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some tokens of one segment, as ranges of their numbers. */
final class TokenSet {
  private static final int[] NO_RANGES = {};

  /** Pairs of a range's last token and its size. */
  private int[] ranges = NO_RANGES;

  private int size;
  private long entries;

  /** The readers that were opened to count the entries, until someone takes them. */
  private @Nullable List<StoredPostings> unread;

  /** Adds the tokens on or below an edge of the dictionary. */
  void addAll(Cursor edge) {
    add((int) edge.weight(), (int) edge.count());
  }

  /** Adds the token that a descent of the dictionary has spelled, or all that start with it. */
  void add(Descent descent, boolean whole) {
    if (!whole) {
      add((int) descent.weight(), (int) descent.count());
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

  /** How many entries its lists hold. One that is in several counts as often. */
  long entries(Segment segment, StepCounter steps) {
    if (entries == 0) {
      List<StoredPostings> lists = open(segment, steps);
      for (StoredPostings list : lists) {
        entries += list.size;
      }
      unread = lists;
    }
    return entries;
  }

  /** New readers that together hold the entries with any of the tokens. */
  List<StoredPostings> open(Segment segment, StepCounter steps) {
    List<StoredPostings> lists = unread;
    unread = null;
    if (lists == null) {
      lists = new ArrayList<>();
      for (int i = 0; i < size; i += 2) {
        segment.addLists(ranges[i], ranges[i + 1], lists);
      }
      steps.spend(lists.size());
    }
    return lists;
  }

  private void add(int last, int count) {
    ranges = size < ranges.length ? ranges : Arrays.copyOf(ranges, 2 * size + 2);
    ranges[size++] = last;
    ranges[size++] = count;
  }
}
