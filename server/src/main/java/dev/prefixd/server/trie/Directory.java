package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.Buffers.byteAt;
import static dev.prefixd.server.trie.Buffers.longAt;
import static dev.prefixd.server.trie.Buffers.shortAt;

import java.nio.ByteBuffer;
import java.util.function.IntToDoubleFunction;

/**
 * The layout of the directory with which a large block starts: the number of its edges, their first
 * bytes, their places in rank order, and their records' 2-byte offsets from the first record. An
 * edge's <em>place</em> is its number in byte order.
 *
 * <p>Large blocks are few, and yet they are where queries would spend most of their time scanning.
 * The methods take the offset at which the block starts, and the number of edges that it lists.
 */
public final class Directory {
  /** A block with this many leaves below it has a directory. */
  public static final int MIN_LEAVES = 16;

  static final int BYTES_PER_EDGE = 4;
  static final long HIGH_BITS = 0x8080_8080_8080_8080L;

  /** A block with more edges, or with a larger offset, lists 0 edges and has no more directory. */
  static final int MAX_LISTED = 255;

  private static final int CACHE_LINE = 64;
  private static final int MAX_OFFSET = 0xFFFF;
  private static final long LOW_BITS = 0x0101_0101_0101_0101L;

  private Directory() {}

  /**
   * Starts to fetch the cache lines that a block is likely to need: its small children, which lie
   * just before it, and its directory and records. Each would otherwise wait for the one before.
   *
   * @return a number that the caller must keep, or the compiler would drop the loads
   */
  public static int touchAround(ByteBuffer in, int start, long leaves) {
    if (start < 2 * CACHE_LINE || start >= in.limit() - 3 * CACHE_LINE) {
      return 0;
    }
    int sum = byteAt(in, start - 2 * CACHE_LINE) + byteAt(in, start - CACHE_LINE);
    return leaves < MIN_LEAVES
        ? sum
        : sum + byteAt(in, start + CACHE_LINE) + byteAt(in, start + 2 * CACHE_LINE);
  }

  /** How many edges a block with so many leaves lists; 0 if it has no directory. */
  public static int listed(ByteBuffer in, int start, long leaves) {
    return leaves < MIN_LEAVES ? 0 : byteAt(in, start);
  }

  /** Where the block's first record is. */
  public static int recordsAt(int start, int listed, long leaves) {
    return leaves < MIN_LEAVES ? start : start + 1 + listed * BYTES_PER_EDGE;
  }

  static int firstByte(ByteBuffer in, int start, int place) {
    return byteAt(in, start + 1 + place);
  }

  /**
   * The first place from {@code from} on whose first byte is at least {@code least}; {@code listed}
   * or more if there is none.
   */
  static int search(ByteBuffer in, int start, int listed, int from, int least) {
    long wanted = least * LOW_BITS;
    int place = from;
    for (; place < listed; place += Long.BYTES) {
      // Compares eight unsigned bytes at once: by their high bits, or if those agree, the rest.
      long found = longAt(in, start + 1 + place);
      long byLowBits = (found | HIGH_BITS) - (wanted & ~HIGH_BITS);
      long atLeast = ((found & ~wanted) | (~(found ^ wanted) & byLowBits)) & HIGH_BITS;
      if (atLeast != 0) {
        return place + (Long.numberOfTrailingZeros(atLeast) >>> 3);
      }
    }
    return place;
  }

  /**
   * The place that has this first byte; any other, or one past the last, if there is none. Among
   * the first 32 it needs no branch.
   */
  public static int find(ByteBuffer in, int start, int listed, int firstByte) {
    if (listed > 4 * Long.BYTES) {
      return search(in, start, listed, 0, firstByte);
    }
    long wanted = firstByte * LOW_BITS;
    int place = 0;
    for (int part = 3; part >= 0; part--) {
      long differences = longAt(in, start + 1 + part * Long.BYTES) ^ wanted;
      // Subtracting 1 from each byte borrows first at a byte that is zero.
      long equal = (differences - LOW_BITS) & ~differences & HIGH_BITS;
      int inWord = Long.numberOfTrailingZeros(equal) >>> 3;
      // With no such byte that is 8, and the place found in the later longs is added to it.
      place = inWord + (place & -(inWord >>> 3));
    }
    return place;
  }

  /** The record of a block that has this first byte; another, or a negative number, if none has. */
  static int recordOf(ByteBuffer in, int start, int listed, long leaves, int wanted) {
    if (listed != 0) {
      int place = find(in, start, listed, wanted);
      int missing = (listed - 1 - place) >> (Integer.SIZE - 1);
      return recordAt(in, start, listed, place & ~missing) | missing;
    }
    for (int at = recordsAt(start, 0, leaves); ; ) {
      long head = longAt(in, at);
      int first = Records.firstByte(in, at, head);
      int next = Records.next(in, head, Records.labelEnd(in, at, head));
      // One branch for two conditions: this is the last record, or it is not below the wanted one.
      if ((next | (wanted - 1 - first)) < 0) {
        return at | -(first ^ wanted);
      }
      at = next;
    }
  }

  public static int placeOfRank(ByteBuffer in, int start, int listed, int rank) {
    return byteAt(in, start + 1 + listed + rank);
  }

  public static int recordAt(ByteBuffer in, int start, int listed, int place) {
    int recordsAt = start + 1 + listed * BYTES_PER_EDGE;
    return recordsAt + shortAt(in, recordsAt - (listed - place) * Character.BYTES);
  }

  /** Whether so many edges, with so many bytes of labels, can surely be listed. */
  static boolean canList(int edges, int labelBytes) {
    return edges <= MAX_LISTED && labelBytes + edges * Records.MAX_OVERHEAD <= MAX_OFFSET;
  }

  /** Fills in an edge's first byte in a directory that is being written. */
  static void putFirstByte(byte[] out, int start, int place, int firstByte) {
    out[start + 1 + place] = (byte) firstByte;
  }

  /** Fills in where an edge's record is. */
  public static void putOffset(byte[] out, int start, int listed, int place, int recordAt) {
    int recordsAt = start + 1 + listed * BYTES_PER_EDGE;
    int offsetAt = recordsAt - (listed - place) * Character.BYTES;
    out[offsetAt] = (byte) (recordAt - recordsAt);
    out[offsetAt + 1] = (byte) ((recordAt - recordsAt) >>> Byte.SIZE);
  }

  /**
   * Moves an edge whose weight has changed to its new rank, in a trie with no tie order.
   *
   * @param weights by place
   * @return the place that is now the best
   */
  public static int rerank(byte[] out, int start, int changed, IntToDoubleFunction weights) {
    int listed = out[start] & 0xFF;
    int first = start + 1 + listed;
    int at = first;
    while (out[at] != (byte) changed) {
      at++;
    }
    for (; at > first && leads(changed, out[at - 1] & 0xFF, weights); at--) {
      out[at] = out[at - 1];
    }
    for (; at + 1 < first + listed && leads(out[at + 1] & 0xFF, changed, weights); at++) {
      out[at] = out[at + 1];
    }
    out[at] = (byte) changed;
    return out[first] & 0xFF;
  }

  private static boolean leads(int place, int other, IntToDoubleFunction weights) {
    int order = Leaf.compareWeights(weights.applyAsDouble(place), weights.applyAsDouble(other));
    return (order != 0 ? order : place - other) < 0;
  }

  /** Fills in the number of edges, and the rank order of {@code edges[from, from + listed)}. */
  static void putRanks(byte[] out, int start, int listed, PendingEdge[] edges, int from) {
    out[start] = (byte) listed;
    int ranks = start + 1 + listed;
    for (int place = 0; place < listed; place++) {
      PendingEdge edge = edges[from + place];
      int at = ranks + place;
      for (; at > ranks && edge.outranks(edges[from + (out[at - 1] & 0xFF)]); at--) {
        out[at] = out[at - 1];
      }
      out[at] = (byte) place;
    }
  }
}
