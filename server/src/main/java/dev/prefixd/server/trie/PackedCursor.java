package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.FLAG_BRANCH;
import static dev.prefixd.server.trie.PackedFormat.GENERAL;
import static dev.prefixd.server.trie.PackedFormat.LABEL_MASK;
import static dev.prefixd.server.trie.PackedFormat.LAST;
import static dev.prefixd.server.trie.PackedFormat.LONGS;
import static dev.prefixd.server.trie.PackedFormat.LONG_LABEL;
import static dev.prefixd.server.trie.PackedFormat.NO_DIRECTORY;
import static dev.prefixd.server.trie.PackedFormat.NO_TARGETS;
import static dev.prefixd.server.trie.PackedFormat.PLAIN_LEAF;
import static dev.prefixd.server.trie.PackedFormat.compareRanks;
import static dev.prefixd.server.trie.PackedFormat.kind;
import static dev.prefixd.server.trie.PackedFormat.tailBytes;
import static dev.prefixd.server.trie.PackedFormat.weightBytes;
import static dev.prefixd.server.trie.PackedFormat.weightCode;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Reads one block of {@link PackedFormat}. */
final class PackedCursor extends Cursor {
  private static final int EXHAUSTED = -1;

  /** Where the next record is, when the directory is yet to be asked. */
  private static final int UNKNOWN = -2;

  private final Bytes bytes;
  private final int targetWidth;

  // The block, and what it inherits from the edge that leads to it.
  private ByteBuffer buffer;
  private long blockPosition;
  private double blockWeight;
  private int start;
  private int recordsAt;

  /** How many edges the block's directory lists; 0 if it has none. */
  private int listed;

  /** How many of those the cursor has come to, in the order in which it moves. */
  private int passed;

  /** What is left of the last answer of {@link PackedProbes#sift}. */
  private long sifted;

  // The current record.
  private int labelAt;
  private int nextAt;
  private long labelHead;
  private long offset;

  /** Read only by a move in rank order. */
  private long target;

  /** Where {@link #readVarint} reads. */
  private int varintAt;

  PackedCursor(Bytes bytes, int targetWidth, long position, double weight, long count) {
    this.bytes = bytes;
    this.targetWidth = targetWidth;
    this.buffer = bytes.segment(position);
    open(position, weight, count);
  }

  static Cursor empty(Bytes bytes) {
    PackedCursor cursor = new PackedCursor(bytes, NO_TARGETS, 0, 0, 0);
    cursor.recordsAt = EXHAUSTED;
    cursor.nextAt = EXHAUSTED;
    return cursor;
  }

  @SuppressWarnings("ReferenceEquality") // Storing a reference is dear, and it seldom changes.
  private void open(long position, double bestWeight, long leaves) {
    ByteBuffer segment = bytes.segment(position);
    if (segment != buffer) {
      buffer = segment;
    }
    start = bytes.offset(position);
    listed = Directory.listed(segment, start, leaves);
    blockPosition = position;
    blockWeight = bestWeight;
    recordsAt = Directory.recordsAt(start, listed, leaves);
    nextAt = recordsAt;
    passed = 0;
    sifted = 0;
    firstByte = BEFORE_FIRST;
  }

  @Override
  public Cursor children(@Nullable Cursor reuse) {
    if (reuse instanceof PackedCursor cursor) {
      cursor.open(childBlock(), weight, count);
      return cursor;
    }
    return new PackedCursor(bytes, targetWidth, childBlock(), weight, count);
  }

  @Override
  public boolean next() {
    int at = nextAt == UNKNOWN ? listedAt(passed) : nextAt;
    passed++;
    return moveTo(at);
  }

  @Override
  public boolean next(Sieve sieve) {
    ByteBuffer in = buffer;
    for (int at = nextAt; at != EXHAUSTED; ) {
      sifted = sifted > 1 ? sifted : sieve.probes().sift(sieve, bytes, blockPosition, at);
      int failing = Long.numberOfTrailingZeros(sifted);
      sifted >>>= failing;
      for (; failing > 0; failing--) {
        at = Records.next(in, at, in.getLong(at));
      }
      if (sifted > 1) {
        sifted >>>= 1;
        return moveTo(at);
      }
    }
    return false;
  }

  @Override
  public int skipTo(int least) {
    ByteBuffer in = buffer;
    if (listed != NO_DIRECTORY) {
      int place = Directory.search(in, start, listed, passed, least);
      if (place >= listed) {
        return NO_BYTE;
      }
      passed = place;
      nextAt = UNKNOWN;
      return Directory.firstByte(in, start, place);
    }
    for (int at = nextAt; at != EXHAUSTED; ) {
      long head = in.getLong(at);
      int first = Records.firstByte(in, at, head);
      if (first >= least) {
        nextAt = at;
        return first;
      }
      at = Records.next(in, at, head);
    }
    return NO_BYTE;
  }

  @Override
  public boolean previous() {
    if (listed != NO_DIRECTORY) {
      return passed < listed && moveTo(listedAt(listed - ++passed));
    }
    int limit = firstByte == BEFORE_FIRST ? Integer.MAX_VALUE : firstByte;
    int found = EXHAUSTED;
    for (int at = recordsAt; moveTo(at) && firstByte < limit; at = nextAt) {
      found = at;
    }
    return moveTo(found);
  }

  @Override
  boolean nextBest(double floor) {
    if (listed == NO_DIRECTORY) {
      return moveTo(nextInRank()) && weight >= floor;
    }
    if (passed == listed) {
      return false;
    }
    int place = Directory.placeOfRank(buffer, start, listed, passed++);
    read(listedAt(place));
    target = targetAt(place);
    return weight >= floor;
  }

  @Override
  public RankedLeaves rankBelow(byte[] path, int depth, int leaves) {
    return leaves <= RankedLeaves.FEW
        ? new PackedRanking(bytes, targetWidth, childBlock(), weight, count, path, depth, leaves)
        : super.rankBelow(path, depth, leaves);
  }

  @Override
  @Nullable Scan scanBelow(byte[] path, int depth) {
    return targetWidth == NO_TARGETS
        ? new PackedScan(bytes, childBlock(), weight, count, path, depth)
        : null;
  }

  /** Moves to a record of any block, whose best weight is given. */
  void readAt(long block, double bestWeight, int at) {
    open(block, bestWeight, 0);
    read(at);
  }

  long block() {
    return blockPosition;
  }

  double blockWeight() {
    return blockWeight;
  }

  /** The position of the current record. */
  long record() {
    int stored = leaf ? labelLength - 1 : labelLength;
    int headerBytes = stored < LONG_LABEL ? 1 : 1 + ByteSink.varintBytes(stored);
    return blockPosition + (labelAt - headerBytes - start);
  }

  /** The ordinal that the current leaf, a pointer, names. */
  long leafTarget() {
    return targetAt(place());
  }

  long childBlock() {
    return blockPosition - offset;
  }

  private int listedAt(int place) {
    return Directory.recordAt(buffer, start, listed, place);
  }

  /** Two siblings may share their best target, so byte order settles what that leaves open. */
  private int nextInRank() {
    double takenWeight = firstByte == BEFORE_FIRST ? Double.POSITIVE_INFINITY : weight;
    long takenTarget = target;
    int takenByte = firstByte;
    int found = EXHAUSTED;
    double foundWeight = Double.NEGATIVE_INFINITY;
    long foundTarget = 0;
    for (int at = recordsAt, place = 0; moveTo(at); at = nextAt, place++) {
      target = targetAt(place);
      int sinceTaken = compareRanks(weight, target, takenWeight, takenTarget);
      if ((sinceTaken > 0 || (sinceTaken == 0 && firstByte > takenByte))
          && compareRanks(weight, target, foundWeight, foundTarget) < 0) {
        found = at;
        foundWeight = weight;
        foundTarget = target;
      }
    }
    target = foundTarget;
    return found;
  }

  private long targetAt(int place) {
    return targetWidth == NO_TARGETS ? 0 : EdgeNumbers.at(bytes, blockPosition, targetWidth, place);
  }

  /** How many of the block's edges come before this one in byte order. */
  private int place() {
    if (listed != NO_DIRECTORY) {
      return Directory.search(buffer, start, listed, 0, firstByte);
    }
    int place = -1;
    for (int at = recordsAt; at != nextAt; place++) {
      at = Records.next(buffer, at, buffer.getLong(at));
    }
    return place;
  }

  @Override
  int breakTie(Cursor other) {
    return Long.compare(target, ((PackedCursor) other).target);
  }

  /**
   * Moves to the edge that leads to the leaf that has {@code ordinal} of the block's leaves before
   * it, and returns that leaf's ordinal among the edge's. The leaf must be marked as pointed to.
   */
  long seekOrdinal(long ordinal, long leaves) {
    if (listed != NO_DIRECTORY) {
      int width = EdgeNumbers.width(leaves);
      int place = EdgeNumbers.search(bytes, blockPosition, width, listed, ordinal);
      read(listedAt(place));
      return ordinal - EdgeNumbers.at(bytes, blockPosition, width, place);
    }
    long left = ordinal;
    for (int at = recordsAt; ; ) {
      long head = buffer.getLong(at);
      long below = Records.count(buffer, at, head);
      if (left < below) {
        read(at);
        return left;
      }
      left -= below;
      at = Records.next(buffer, at, head);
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
  public Leaf leaf(byte[] key, Trie entries) {
    return targetWidth == NO_TARGETS
        ? new Leaf(key, weight, value())
        : ((PackedTrie) entries).select(leafTarget());
  }

  @Override
  void copyLabel(byte[] to, int at) {
    // Eight bytes at a time, since the first such copy serves nearly every label.
    LONGS.set(to, at, labelHead);
    if (labelLength > Long.BYTES) {
      for (int i = Long.BYTES; i < labelLength; i += Long.BYTES) {
        LONGS.set(to, at + i, buffer.getLong(labelAt + i));
      }
    }
    to[at + labelLength - (leaf ? 1 : 0)] = Trie.END;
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

  private boolean moveTo(int at) {
    if (at == EXHAUSTED) {
      return false;
    }
    read(at);
    return true;
  }

  private void read(int recordAt) {
    long head = buffer.getLong(recordAt);
    int header = (int) head & 0xFF;
    int size = Records.commonSize(head);
    if (size < 0) {
      readUncommon(recordAt, header);
      return;
    }
    int stored = Records.labelLength(head);
    labelAt = recordAt + Records.labelAt(head);
    labelHead = stored < LONG_LABEL ? head >>> Byte.SIZE : buffer.getLong(labelAt);
    firstByte = Records.firstByte(buffer, recordAt, head);
    nextAt = (recordAt + size) | (byte) header >> Byte.SIZE;
    weight = Records.weight(buffer, recordAt, head, size, blockWeight);
    setTail(kind(header), Records.tail(buffer, recordAt, head, size), stored);
  }

  private void setTail(int kind, long tail, int stored) {
    offset = Records.offsetOf(kind, tail);
    count = Records.countOf(kind, tail);
    leaf = kind == PLAIN_LEAF;
    labelLength = stored + Records.isLeaf(kind);
  }

  private void readUncommon(int recordAt, int header) {
    ByteBuffer in = buffer;
    varintAt = recordAt + 1;
    int stored = (header & LABEL_MASK) == LONG_LABEL ? (int) readVarint(in) : header & LABEL_MASK;
    labelAt = varintAt;
    labelHead = in.getLong(labelAt);
    firstByte = stored == 0 ? Trie.END : (int) labelHead & 0xFF;
    weight = Records.weightOf(header, in.getLong(labelAt + stored), blockWeight);
    int tailAt = labelAt + stored + weightBytes(weightCode(header));
    if (kind(header) == GENERAL) {
      int flags = in.get(tailAt);
      varintAt = tailAt + 1;
      leaf = (flags & FLAG_BRANCH) == 0;
      labelLength = leaf ? stored + 1 : stored;
      offset = readVarint(in);
      count = leaf ? 1 : readVarint(in);
    } else {
      setTail(kind(header), in.getLong(tailAt), stored);
      varintAt = tailAt + tailBytes(kind(header));
    }
    nextAt = header >= LAST ? EXHAUSTED : varintAt;
  }

  private long readVarint(ByteBuffer in) {
    long value = Records.varint(in, varintAt);
    varintAt = Records.skipVarint(in, varintAt);
    return value;
  }
}
