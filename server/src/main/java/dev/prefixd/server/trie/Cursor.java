package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.Buffers.longAt;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Moves among the edges that leave one node of a trie.
 *
 * <p>A cursor starts before the first edge. It is moved in one way only: forwards ({@link #next},
 * {@link #skipTo}), through one sieve, or backwards ({@link #previous}). Once a move has returned
 * false, it is on no edge. Not thread-safe.
 */
public final class Cursor {
  /** Above every byte. */
  public static final int NO_BYTE = 256;

  private static final int BEFORE_FIRST = -1;
  private static final int EXHAUSTED = -1;

  /** Where the next record is, when the directory is yet to be asked. */
  private static final int UNKNOWN = -2;

  private final Bytes bytes;

  // The block, and what it inherits from the edge that leads to it.
  private ByteBuffer buffer;
  private long block;
  private double blockWeight;
  private int start;
  private int recordsAt;

  /** How many edges the block's directory lists; 0 if it has none. */
  private int listed;

  /** How many of those the cursor has come to, in the order in which it moves. */
  private int passed;

  /** What is left of {@link Probes#passing}. The lowest bit is the next record's. */
  private long sifted;

  /** The first record that has not been sifted. */
  private int unsifted;

  // The current record.
  private int at;
  private long head;
  private int labelEnd;
  private int nextAt;
  private int firstByte;
  private int labelLength;
  private double weight;
  private long count;
  private long offset;

  public Cursor(Bytes bytes, long block, double weight, long count) {
    this.bytes = bytes;
    this.buffer = bytes.buffer(block);
    open(block, weight, count);
  }

  /** The label's first byte, unsigned; -1 before the first move. */
  public int firstByte() {
    return firstByte;
  }

  /** Whether the edge ends a key. Its label then ends with {@link Trie#END}. */
  public boolean isLeaf() {
    return count == 1;
  }

  /** The best weight on or below the edge. */
  public double weight() {
    return weight;
  }

  /** How many leaves are on or below the edge. */
  public long count() {
    return count;
  }

  /** This leaf's value. */
  public byte[] value() {
    return Records.value(bytes, block, offset);
  }

  /** A cursor over the edges below this branch, made of {@code reuse} if given, even of itself. */
  public Cursor children(@Nullable Cursor reuse) {
    if (reuse == null) {
      return new Cursor(bytes, block - offset, weight, count);
    }
    reuse.open(block - offset, weight, count);
    return reuse;
  }

  /** Moves to the next edge in byte order. */
  public boolean next() {
    int record = nextAt == UNKNOWN ? Directory.recordAt(buffer, start, listed, passed) : nextAt;
    passed++;
    return moveTo(record);
  }

  /**
   * As {@link #next}, but stays on this edge unless the next one starts with a byte below a bound.
   */
  public boolean nextBelow(int bound) {
    return nextAt >= 0
        && Records.firstByte(buffer, nextAt, longAt(buffer, nextAt)) < bound
        && next();
  }

  /** As {@link #next}, but may pass over edges that lead to no key that the sieve wants. */
  public boolean next(Sieve sieve) {
    int record = nextAt;
    while (sifted == 0) {
      if (unsifted == EXHAUSTED) {
        return false;
      }
      record = unsifted;
      Probes probes = sieve.probes();
      unsifted = probes.sift(sieve, bytes, block, record);
      sifted = probes.passing();
    }
    ByteBuffer in = buffer;
    for (; (sifted & 1) == 0; sifted >>>= 1) {
      long skipped = longAt(in, record);
      record = Records.next(in, skipped, Records.labelEnd(in, record, skipped));
    }
    sifted >>>= 1;
    return moveTo(record);
  }

  /**
   * Passes over the coming edges whose first byte is below {@code least}, and returns the first
   * byte of the one that {@link #next} will then move to, or {@link #NO_BYTE}. It is on no edge
   * meanwhile.
   */
  public int skipTo(int least) {
    ByteBuffer in = buffer;
    if (listed > 0) {
      int place = Directory.search(in, start, listed, passed, least);
      if (place >= listed) {
        return NO_BYTE;
      }
      passed = place;
      nextAt = UNKNOWN;
      return Directory.firstByte(in, start, place);
    }
    for (int record = nextAt; record != EXHAUSTED; ) {
      long skipped = longAt(in, record);
      int first = Records.firstByte(in, record, skipped);
      if (first >= least) {
        nextAt = record;
        return first;
      }
      record = Records.next(in, skipped, Records.labelEnd(in, record, skipped));
    }
    return NO_BYTE;
  }

  /** Moves to the previous edge in byte order; the first move is to the last edge. */
  public boolean previous() {
    if (listed > 0) {
      return passed < listed
          && moveTo(Directory.recordAt(buffer, start, listed, listed - ++passed));
    }
    int limit = firstByte == BEFORE_FIRST ? Integer.MAX_VALUE : firstByte;
    int found = EXHAUSTED;
    for (int record = recordsAt; moveTo(record) && firstByte < limit; record = nextAt) {
      found = record;
    }
    return moveTo(found);
  }

  int labelLength() {
    return labelLength;
  }

  /** Copies the label into a key, which must have room for eight bytes more. */
  void copyLabel(byte[] key, int depth) {
    key[Records.copyLabel(buffer, at, head, labelEnd, key, depth)] = Trie.END;
  }

  public long block() {
    return block;
  }

  /** Where the edge's record is in its block's buffer. */
  public int record() {
    return at;
  }

  public Bytes bytes() {
    return bytes;
  }

  /**
   * That of this branch's block or this leaf's value; {@link PendingEdge#NOWHERE} if it has no
   * value.
   */
  public long position() {
    return offset == 0 && isLeaf() ? PendingEdge.NOWHERE : block - offset;
  }

  /** What is below this branch, whose path is {@code path[0, depth)}. */
  Subtree subtree(byte[] path, int depth) {
    return new Subtree(bytes, block - offset, weight, count, Arrays.copyOf(path, depth), depth);
  }

  /** Where the bytes below this branch start, if one writer wrote them all. */
  long subtreeStart() {
    // Whatever lies below the first edge that has anything below it was written first.
    Cursor below = children(null);
    while (below.next()) {
      if (!below.isLeaf()) {
        below.children(below);
      } else if (below.offset != 0) {
        return below.position();
      }
    }
    return below.block;
  }

  /** Where they end, which is where the branch's own block does. */
  long subtreeEnd() {
    Cursor below = children(null);
    below.previous();
    return below.block + (Records.end(below.buffer, below.head, below.labelEnd) - below.start);
  }

  @SuppressWarnings("ReferenceEquality") // Storing a reference is dear, and it seldom changes.
  private void open(long position, double bestWeight, long leaves) {
    ByteBuffer holder = bytes.buffer(position);
    if (holder != buffer) {
      buffer = holder;
    }
    start = bytes.offset(position);
    listed = Directory.listed(holder, start, leaves);
    block = position;
    blockWeight = bestWeight;
    recordsAt = leaves == 0 ? EXHAUSTED : Directory.recordsAt(start, listed, leaves);
    nextAt = recordsAt;
    passed = 0;
    sifted = 0;
    unsifted = recordsAt;
    firstByte = BEFORE_FIRST;
  }

  private boolean moveTo(int record) {
    if (record == EXHAUSTED) {
      return false;
    }
    read(record);
    return true;
  }

  private void read(int record) {
    ByteBuffer in = buffer;
    long first = longAt(in, record);
    int end = Records.labelEnd(in, record, first);
    at = record;
    head = first;
    labelEnd = end;
    firstByte = Records.firstByte(in, record, first);
    weight = Records.weight(in, first, end, blockWeight);
    offset = Records.offset(in, first, end);
    count = Records.count(in, first, end);
    nextAt = Records.next(in, first, end);
    // The last term is 1 for a leaf, whose END is not stored, and otherwise 0.
    labelLength =
        end - Records.labelAt(in, record, first) + (int) ((count - 2) >>> (Long.SIZE - 1));
  }
}
