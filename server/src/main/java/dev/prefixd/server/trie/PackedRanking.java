package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.DIRECTORY_BYTES_PER_EDGE;
import static dev.prefixd.server.trie.PackedFormat.DIRECTORY_COUNT;
import static dev.prefixd.server.trie.PackedFormat.LABEL_MASK;
import static dev.prefixd.server.trie.PackedFormat.LAST;
import static dev.prefixd.server.trie.PackedFormat.LONGS;
import static dev.prefixd.server.trie.PackedFormat.NO_DIRECTORY;
import static dev.prefixd.server.trie.PackedFormat.NO_TARGET;
import static dev.prefixd.server.trie.PackedFormat.PLAIN_LEAF;
import static dev.prefixd.server.trie.PackedFormat.firstByteOf;
import static dev.prefixd.server.trie.PackedFormat.kind;
import static dev.prefixd.server.trie.PackedFormat.recordBytes;
import static dev.prefixd.server.trie.PackedFormat.tailBytes;
import static dev.prefixd.server.trie.PackedFormat.weightOf;

import dev.prefixd.server.trie.EdgeQueue.Edge;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Ranks the leaves of a packed trie that are not pointers. Most of a suggestion's time is spent
 * here, so it reads the common records itself, with no cursor for each node, and scans no block
 * twice: of a block with a directory it queues the next edge in rank, and of any other all edges.
 */
final class PackedRanking implements RankedLeaves {
  private static final int UNLISTED = -1;
  private static final int NO_RECORD = -1;

  private final Bytes bytes;
  private final EdgeQueue queue = new EdgeQueue();

  /** Reads the records that are not common. */
  private final PackedCursor unusual;

  private byte[] path;
  private byte[] key = Leaf.NO_VALUE;
  private byte[] value = Leaf.NO_VALUE;
  private double floor = Double.NEGATIVE_INFINITY;
  private int skipFrom = Integer.MAX_VALUE;

  // Where the descent is: the weight that it follows, its block, and how it got there.
  private double weight;
  private long block;
  private int depth;
  private long route = EdgeQueue.EMPTY_ROUTE;

  /** How many leaves the first block has, until it is entered. */
  private long topCount;

  /** Starts at a block whose path is {@code top[0, depth)}. */
  PackedRanking(Bytes bytes, long block, double weight, long count, byte[] top, int depth) {
    this.bytes = bytes;
    this.unusual = new PackedCursor(bytes, block, weight, NO_TARGET, 0);
    this.block = block;
    this.weight = weight;
    this.topCount = count;
    this.depth = depth;
    this.path = Arrays.copyOf(top, depth + 5 * Cursor.COPY_SLACK);
  }

  @Override
  public boolean next(double floor) {
    this.floor = floor;
    queue.admit(key, skipFrom);
    skipFrom = Integer.MAX_VALUE;
    long count = topCount;
    int at = NO_RECORD;
    if (count > 0) {
      topCount = 0;
    } else if (queue.size() > 0) {
      at = resume(queue.removeBest());
    } else {
      return false;
    }
    if (weight < floor) {
      return false;
    }
    descend(at, count);
    return true;
  }

  /** Returns to a queued edge, and queues the next in its block's directory. */
  private int resume(Edge edge) {
    weight = edge.weight;
    block = edge.block;
    depth = edge.depth;
    route = edge.route;
    System.arraycopy(edge.key, 0, path, 0, depth);
    if (edge.rank != UNLISTED) {
      ByteBuffer in = bytes.segment(block);
      int start = bytes.offset(block);
      int listed = in.get(start) & 0xFF;
      if (edge.rank + 1 < listed) {
        passOverListed(in, start, listed, edge.rank + 1);
      }
    }
    return edge.at;
  }

  /** Follows best edges to a leaf: from a record, or else from a block with so many leaves. */
  private void descend(int from, long leaves) {
    int at = from;
    for (long count = leaves; ; at = NO_RECORD) {
      ByteBuffer in = bytes.segment(block);
      at = at == NO_RECORD ? enter(in, bytes.offset(block), count) : at;
      long head = in.getLong(at);
      int header = (int) head & 0xFF;
      int size = recordBytes(header);
      if (size == 0) {
        count = takeUnusual(at);
        if (unusual.leaf) {
          return;
        }
        continue;
      }
      if (path.length < depth + 2 * Cursor.COPY_SLACK) {
        path = Arrays.copyOf(path, 2 * path.length);
      }
      LONGS.set(path, depth, head >>> Byte.SIZE);
      depth += header & LABEL_MASK;
      int kind = kind(header);
      if (kind == PLAIN_LEAF) {
        path[depth] = Trie.END;
        key = Arrays.copyOf(path, depth + 1);
        value = Leaf.NO_VALUE;
        return;
      }
      int tailAt = size - tailBytes(kind);
      long tail = size <= Long.BYTES ? head >>> (tailAt * Byte.SIZE) : in.getLong(at + tailAt);
      block -= PackedFormat.offsetOf(kind, tail);
      count = PackedFormat.countOf(kind, tail);
      route = EdgeQueue.extend(route, firstByteOf(head));
    }
  }

  /** Follows a record as {@link #descend} does, and returns its count. */
  private long takeUnusual(int at) {
    unusual.readAt(block, weight, at);
    path = Path.appendLabel(path, depth, unusual);
    depth += unusual.labelLength;
    if (unusual.leaf) {
      key = Arrays.copyOf(path, depth);
      value = unusual.value();
    } else {
      block = unusual.childBlock();
      route = EdgeQueue.extend(route, unusual.firstByte);
    }
    return unusual.count;
  }

  /** Returns the best record of the block, and queues what may follow it. */
  private int enter(ByteBuffer in, int start, long count) {
    int at = start;
    if (count >= DIRECTORY_COUNT) {
      int listed = in.get(at++) & 0xFF;
      if (listed != NO_DIRECTORY) {
        if (listed > 1) {
          passOverListed(in, start, listed, 1);
        }
        return rankedAt(in, start, listed, 0);
      }
    }
    int best = NO_RECORD;
    while (at != NO_RECORD) {
      long head = in.getLong(at);
      int header = (int) head & 0xFF;
      int size = recordBytes(header);
      // Only a weight equal to the block's is inherited, and the first such edge wins the tie.
      if (best == NO_RECORD && PackedFormat.inheritsWeight(header)) {
        best = at;
      } else {
        passOver(in, at, head, UNLISTED);
      }
      if (size == 0) {
        unusual.readAt(block, weight, at);
        size = unusual.recordEnd() - at;
      }
      at = header >= LAST ? NO_RECORD : at + size;
    }
    return best;
  }

  /**
   * Queues an edge. If it inherits its block's weight, so did every edge that outranks it, and the
   * weight being followed is the block's.
   */
  private void passOver(ByteBuffer in, int at, long head, int rank) {
    int header = (int) head & 0xFF;
    double edgeWeight;
    int firstByte;
    int weightAt = 1 + (header & LABEL_MASK);
    if (weightAt <= PackedFormat.LONG_LABEL) {
      boolean loaded =
          weightAt + PackedFormat.weightBytes(PackedFormat.weightCode(header)) <= Long.BYTES;
      edgeWeight =
          weightOf(
              header, loaded ? head >>> (weightAt * Byte.SIZE) : in.getLong(at + weightAt), weight);
      firstByte = firstByteOf(head);
    } else {
      unusual.readAt(block, weight, at);
      edgeWeight = unusual.weight;
      firstByte = unusual.firstByte;
    }
    if (edgeWeight >= floor) {
      queue.add(new Edge(edgeWeight, route, firstByte, block, at, rank, depth));
    }
  }

  private void passOverListed(ByteBuffer in, int start, int listed, int rank) {
    int at = rankedAt(in, start, listed, rank);
    passOver(in, at, in.getLong(at), rank);
  }

  private static int rankedAt(ByteBuffer in, int start, int listed, int rank) {
    int place = in.get(start + 1 + listed + rank) & 0xFF;
    return PackedFormat.listedAt(in, start + 1 + listed * DIRECTORY_BYTES_PER_EDGE, listed, place);
  }

  @Override
  public byte[] key() {
    return key;
  }

  @Override
  public Leaf leaf(Trie entries) {
    return new Leaf(key, weight, value);
  }

  @Override
  public void skipSharing(int length) {
    skipFrom = length;
  }

  @Override
  public int queued() {
    return queue.size();
  }
}
