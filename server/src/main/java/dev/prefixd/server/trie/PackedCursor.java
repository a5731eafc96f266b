package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.FLAG_BRANCH;
import static dev.prefixd.server.trie.PackedFormat.FLAG_TARGET;
import static dev.prefixd.server.trie.PackedFormat.FLAG_VALUE;
import static dev.prefixd.server.trie.PackedFormat.GENERAL;
import static dev.prefixd.server.trie.PackedFormat.LABEL_MASK;
import static dev.prefixd.server.trie.PackedFormat.LARGE_BRANCH;
import static dev.prefixd.server.trie.PackedFormat.LAST;
import static dev.prefixd.server.trie.PackedFormat.LONG_LABEL;
import static dev.prefixd.server.trie.PackedFormat.NO_TARGET;
import static dev.prefixd.server.trie.PackedFormat.PLAIN_LEAF;
import static dev.prefixd.server.trie.PackedFormat.SMALL_BRANCH;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_DOUBLE;
import static dev.prefixd.server.trie.PackedFormat.WEIGHT_INHERITED;
import static dev.prefixd.server.trie.PackedFormat.kind;
import static dev.prefixd.server.trie.PackedFormat.tailBytes;
import static dev.prefixd.server.trie.PackedFormat.weightBytes;
import static dev.prefixd.server.trie.PackedFormat.weightCode;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Reads one block of {@link PackedFormat}. */
final class PackedCursor extends Cursor {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int EXHAUSTED = -1;

  /**
   * The size of a record by its header, or 0 if the header does not tell. Passing over a sibling is
   * then a table look-up, with no branch for the processor to mispredict.
   */
  private static final byte[] RECORD_BYTES = new byte[256];

  static {
    for (int header = 0; header < RECORD_BYTES.length; header++) {
      int label = header & LABEL_MASK;
      if (label != LONG_LABEL && kind(header) != GENERAL) {
        RECORD_BYTES[header] =
            (byte) (1 + label + weightBytes(weightCode(header)) + tailBytes(kind(header)));
      }
    }
  }

  private final Bytes bytes;

  // The block, and what it inherits from the edge that leads to it.
  private ByteBuffer buffer;
  private long blockPosition;
  private int blockAt;
  private double blockWeight;
  private long blockTarget;
  private long blockOrdinal;

  // The current record. An ordinal is the number of leaves before an edge in the whole trie.
  private int labelAt;
  private int nextAt;
  private long offset;
  private long target;
  private long ordinal;

  /** Where {@link #readVarint} reads. */
  private int varintAt;

  PackedCursor(Bytes bytes, long position, double weight, long target, long ordinal) {
    this.bytes = bytes;
    open(position, weight, target, ordinal);
  }

  static Cursor empty(Bytes bytes) {
    PackedCursor cursor = new PackedCursor(bytes, 0, 0, NO_TARGET, 0);
    cursor.blockAt = EXHAUSTED;
    cursor.nextAt = EXHAUSTED;
    return cursor;
  }

  private void open(long position, double bestWeight, long bestTarget, long firstOrdinal) {
    buffer = bytes.segment(position);
    blockPosition = position;
    blockAt = bytes.offset(position);
    blockWeight = bestWeight;
    blockTarget = bestTarget;
    blockOrdinal = firstOrdinal;
    firstByte = BEFORE_FIRST;
    labelAt = -1;
    nextAt = blockAt;
    ordinal = firstOrdinal;
    count = 0;
  }

  @Override
  public Cursor children(@Nullable Cursor reuse) {
    if (reuse instanceof PackedCursor cursor) {
      cursor.open(blockPosition - offset, weight, target, ordinal);
      return cursor;
    }
    return new PackedCursor(bytes, blockPosition - offset, weight, target, ordinal);
  }

  @Override
  public boolean next() {
    if (nextAt == EXHAUSTED) {
      return false;
    }
    read(nextAt, ordinal + count);
    return true;
  }

  @Override
  public boolean seek(int least) {
    ByteBuffer in = buffer;
    long passed = ordinal + count;
    for (int at = nextAt; at != EXHAUSTED; ) {
      int head = in.getShort(at);
      int header = head & 0xFF;
      int size = RECORD_BYTES[header];
      int first = (header & LABEL_MASK) == 0 ? Trie.END : (head >>> 8) & 0xFF;
      if (size == 0 || first >= least) {
        read(at, passed);
        if (firstByte >= least) {
          return true;
        }
        passed += count;
        at = nextAt;
      } else {
        passed += countOf(in, header, at + size);
        at = header >= LAST ? EXHAUSTED : at + size;
      }
    }
    return false;
  }

  @Override
  public boolean previous() {
    int limit = firstByte == BEFORE_FIRST ? Integer.MAX_VALUE : firstByte;
    int found = EXHAUSTED;
    long foundOrdinal = 0;
    long passed = blockOrdinal;
    for (int at = blockAt; at != EXHAUSTED; at = nextAt) {
      read(at, passed);
      if (firstByte >= limit) {
        break;
      }
      found = at;
      foundOrdinal = passed;
      passed += count;
    }
    return moveTo(found, foundOrdinal);
  }

  @Override
  public boolean nextBest() {
    return blockTarget == NO_TARGET ? nextByWeight() : nextByWeightAndTarget();
  }

  /** Among equal weights rank order is byte order, so the first of the heaviest wins. */
  private boolean nextByWeight() {
    ByteBuffer in = buffer;
    double ceiling = firstByte == BEFORE_FIRST ? blockWeight : weight;
    int takenAt = labelAt;
    int found = EXHAUSTED;
    long foundOrdinal = 0;
    double foundWeight = Double.NEGATIVE_INFINITY;
    long passed = blockOrdinal;
    for (int at = blockAt, following; at != EXHAUSTED; at = following) {
      int header = in.get(at) & 0xFF;
      int size = RECORD_BYTES[header];
      double candidate;
      long leaves;
      if (size != 0) {
        candidate = weightOf(header, in.getLong(at + 1 + (header & LABEL_MASK)));
        leaves = countOf(in, header, at + size);
        following = header >= LAST ? EXHAUSTED : at + size;
      } else {
        read(at, passed);
        candidate = weight;
        leaves = count;
        following = nextAt;
      }
      if (candidate > foundWeight) {
        if (candidate < ceiling) {
          found = at;
          foundOrdinal = passed;
          foundWeight = candidate;
        } else if (candidate == ceiling && at >= takenAt) {
          return moveTo(at, passed);
        }
      }
      passed += leaves;
    }
    return moveTo(found, foundOrdinal);
  }

  /** Two siblings may share their best target, so their ordinals settle what that leaves open. */
  private boolean nextByWeightAndTarget() {
    double takenWeight = firstByte == BEFORE_FIRST ? Double.POSITIVE_INFINITY : weight;
    long takenTarget = target;
    long takenOrdinal = ordinal;
    int found = EXHAUSTED;
    long foundOrdinal = 0;
    double foundWeight = Double.NEGATIVE_INFINITY;
    long foundTarget = 0;
    long passed = blockOrdinal;
    for (int at = blockAt; at != EXHAUSTED; at = nextAt) {
      read(at, passed);
      int sinceTaken = compareTo(takenWeight, takenTarget);
      if ((sinceTaken > 0 || (sinceTaken == 0 && passed > takenOrdinal))
          && compareTo(foundWeight, foundTarget) < 0) {
        found = at;
        foundOrdinal = passed;
        foundWeight = weight;
        foundTarget = target;
      }
      passed += count;
    }
    return moveTo(found, foundOrdinal);
  }

  private int compareTo(double otherWeight, long otherTarget) {
    if (weight != otherWeight) {
      return weight > otherWeight ? -1 : 1;
    }
    return Long.compare(target, otherTarget);
  }

  @Override
  int breakTie(Cursor other) {
    PackedCursor that = (PackedCursor) other;
    return target == NO_TARGET
        ? Long.compare(ordinal, that.ordinal)
        : Long.compare(target, that.target);
  }

  /** Moves forwards to the edge that leads to the leaf with this ordinal, which must be ahead. */
  void seekOrdinal(long wanted) {
    ByteBuffer in = buffer;
    long passed = ordinal + count;
    for (int at = nextAt; ; ) {
      int header = in.get(at) & 0xFF;
      int size = RECORD_BYTES[header];
      long leaves = size == 0 ? Long.MAX_VALUE : countOf(in, header, at + size);
      if (wanted - passed < leaves) {
        read(at, passed);
        if (wanted - passed < count) {
          return;
        }
        passed += count;
        at = nextAt;
      } else {
        passed += leaves;
        at += size;
      }
    }
  }

  @Override
  public byte[] value() {
    if (offset == 0) {
      return Leaf.NO_VALUE;
    }
    long position = blockPosition - offset;
    ByteBuffer in = bytes.segment(position);
    varintAt = bytes.offset(position);
    byte[] value = new byte[(int) readVarint(in)];
    in.get(varintAt, value);
    return value;
  }

  @Override
  public Leaf follow(Trie entries) {
    return ((PackedTrie) entries).select(target);
  }

  @Override
  void copyLabel(byte[] to, int at) {
    int stored = leaf ? labelLength - 1 : labelLength;
    // Eight bytes at a time, since one such copy serves nearly every label.
    LONGS.set(to, at, buffer.getLong(labelAt));
    for (int i = Long.BYTES; i < stored; i += Long.BYTES) {
      LONGS.set(to, at + i, buffer.getLong(labelAt + i));
    }
    to[at + stored] = Trie.END;
  }

  /** Whether {@code key} goes on with this label at {@code at}, given that the first byte does. */
  boolean labelMatches(byte[] key, int at) {
    if (leaf ? at + labelLength != key.length : at + labelLength >= key.length) {
      return false;
    }
    int stored = leaf ? labelLength - 1 : labelLength;
    for (int i = 1; i < stored; i++) {
      if (buffer.get(labelAt + i) != key[at + i]) {
        return false;
      }
    }
    return true;
  }

  private boolean moveTo(int at, long firstOrdinal) {
    if (at == EXHAUSTED) {
      return false;
    }
    read(at, firstOrdinal);
    return true;
  }

  private void read(int recordAt, long firstOrdinal) {
    ByteBuffer in = buffer;
    int header = in.get(recordAt) & 0xFF;
    int at = recordAt + 1;
    int stored = header & LABEL_MASK;
    if (stored == LONG_LABEL) {
      varintAt = at;
      stored = (int) readVarint(in);
      at = varintAt;
    }
    labelAt = at;
    firstByte = stored == 0 ? Trie.END : in.get(at) & 0xFF;
    at += stored;
    weight = weightOf(header, in.getLong(at));
    at += weightBytes(weightCode(header));
    ordinal = firstOrdinal;
    target = blockTarget;
    int kind = kind(header);
    if (kind == GENERAL) {
      at = readGeneralTail(in, at);
    } else {
      leaf = kind == PLAIN_LEAF;
      offset = in.getInt(at) & (kind == LARGE_BRANCH ? 0xFFFF_FFFFL : -kind & 0xFFL);
      at += tailBytes(kind);
      count = countOf(in, header, at);
    }
    labelLength = leaf ? stored + 1 : stored;
    nextAt = header >= LAST ? EXHAUSTED : at;
  }

  private int readGeneralTail(ByteBuffer in, int at) {
    int flags = in.get(at);
    varintAt = at + 1;
    leaf = (flags & FLAG_BRANCH) == 0;
    offset = (flags & (FLAG_BRANCH | FLAG_VALUE)) == 0 ? 0 : readVarint(in);
    count = leaf ? 1 : readVarint(in);
    if ((flags & FLAG_TARGET) != 0) {
      target = readVarint(in);
    }
    return varintAt;
  }

  private double weightOf(int header, long stored) {
    int code = weightCode(header);
    if (code == WEIGHT_DOUBLE) {
      return Double.longBitsToDouble(stored);
    }
    return code == WEIGHT_INHERITED ? blockWeight : (int) stored & ((1 << (code * 8)) - 1);
  }

  /** The count of a record, other than a general one, that ends at {@code end}. */
  private static long countOf(ByteBuffer in, int header, int end) {
    // A count is the record's last 0, 1 or 3 bytes; working that out takes no branch.
    int kind = kind(header);
    int width = 2 * kind - (kind + SMALL_BRANCH) / 2;
    return (in.getInt(end - width) & ((1 << (width * 8)) - 1)) + ((kind - 1) >>> 31);
  }

  private long readVarint(ByteBuffer in) {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte part = in.get(varintAt++);
      value |= (part & 0x7FL) << shift;
      if (part >= 0) {
        return value;
      }
    }
  }
}
