package dev.prefixd.server.index.segment;

import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Leaf;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the lists of tokens that come in key order, and one more for each prefix that would
 * otherwise need many. A typed prefix then never reads more than a few lists.
 */
final class PostingsWriter {
  /** A lower bound makes queries faster and segments larger. */
  private static final int MAX_LISTS_PER_PREFIX = 8;

  /** A prefix of the last token, with the fewest lists that cover its tokens so far. */
  private static final class Prefix {
    int length;
    int tokens;
    List<int[]> lists = new ArrayList<>();
  }

  private final ByteSink out;
  private final int bound;
  private final Deque<Prefix> open = new ArrayDeque<>();
  private byte[] last = Leaf.NO_VALUE;

  /** Held back until it is known whether another list of the same token follows. */
  private int @Nullable [] unwritten;

  private int unwrittenTokens;

  PostingsWriter(ByteSink out, int bound) {
    this.out = out;
    this.bound = bound;
  }

  /** Adds a token, which ends with END, and returns the position of its lists. */
  long add(byte[] token, int[] numbers) throws IOException {
    closePrefixesLongerThan(Arrays.mismatch(last, token));
    Prefix whole = new Prefix();
    whole.length = token.length;
    whole.tokens = 1;
    whole.lists.add(numbers);
    open.push(whole);
    last = token;
    unwritten = numbers;
    unwrittenTokens = 1;
    return out.position();
  }

  void finish() throws IOException {
    closePrefixesLongerThan(0);
  }

  private void closePrefixesLongerThan(int shared) throws IOException {
    while (!open.isEmpty() && open.element().length > shared) {
      Prefix closed = open.pop();
      if (closed.lists.size() > MAX_LISTS_PER_PREFIX) {
        writeUnwritten(true);
        int[] union = union(closed.lists);
        unwritten = union;
        unwrittenTokens = closed.tokens;
        closed.lists = new ArrayList<>(List.of(union));
      }
      Prefix parent = open.peek();
      if (parent != null && parent.length >= shared) {
        parent.tokens += closed.tokens;
        parent.lists.addAll(closed.lists);
      } else if (Tokens.isReadByStart(last, shared)) {
        closed.length = shared;
        open.push(closed);
      }
    }
    writeUnwritten(false);
  }

  private void writeUnwritten(boolean more) throws IOException {
    if (unwritten != null) {
      out.writeVarint((long) unwrittenTokens << 1 | (more ? 1 : 0));
      out.writeVarint(unwritten.length);
      StoredPostings.write(unwritten, bound, out);
      unwritten = null;
    }
  }

  private int[] union(List<int[]> lists) {
    long total = lists.stream().mapToLong(list -> list.length).sum();
    // Setting bits beats sorting, unless clearing and reading them all would take longer.
    if (total * Long.SIZE * 8 < bound) {
      return lists.stream().flatMapToInt(Arrays::stream).sorted().distinct().toArray();
    }
    BitSet numbers = new BitSet(bound);
    for (int[] list : lists) {
      for (int number : list) {
        numbers.set(number);
      }
    }
    return numbers.stream().toArray();
  }
}
