package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.DIRECTORY_COUNT;
import static dev.prefixd.server.trie.PackedFormat.NO_TARGETS;
import static dev.prefixd.server.trie.PackedFormat.PLAIN_LEAF;
import static dev.prefixd.server.trie.PackedFormat.kind;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Ranks the first few leaves of a packed trie, and then gives up. Most of a suggestion's time is
 * spent here, so it reads the common records itself, allocates nothing for a node, and scans no
 * block twice: of a block with a directory it queues the next edge in rank, and of any other all
 * edges.
 */
final class PackedRanking implements RankedLeaves, EdgeQueue.Arbiter {
  private static final int UNLISTED = 0xFF;
  private static final int MAX_EDGES = 256;
  private static final int NO_RECORD = -1;
  private static final int LINE = 64;

  // A queued record's note: where it is in its block (24 bits), its depth (24 bits), its rank in
  // the directory, and the number of the leaf whose key starts with its path.
  private static final int DEPTH_SHIFT = 24;
  private static final int RANK_SHIFT = 48;
  private static final int LEAF_SHIFT = 56;
  private static final int FIELD_MASK = (1 << 24) - 1;

  private final Bytes bytes;
  private final int targetWidth;
  private final EdgeQueue queue;

  /** The keys of the leaves so far. */
  private final byte[][] keys;

  private int taken;

  @SuppressWarnings("UnusedVariable") // Keeps the compiler from dropping the loads that it sums.
  private int touched;

  /** Reads the records that are not common. */
  private @Nullable PackedCursor uncommon;

  /** For each leaf so far, how much of its key no later leaf may share; 0 if there is no bound. */
  private int @Nullable [] skipFrom;

  private byte[] path;
  private byte[] value = Leaf.NO_VALUE;
  private double floor = Double.NEGATIVE_INFINITY;
  private boolean gaveUp;

  // Where the descent is: the weight that it follows, its block, and how it got there.
  private double weight;
  private long block;
  private int depth;
  private long route = EdgeQueue.EMPTY_ROUTE;

  /** How many leaves the first block has, until it is entered. */
  private long topCount;

  /** Starts at a block whose path is {@code top[0, depth)}, to take at most so many leaves. */
  PackedRanking(
      Bytes bytes,
      int targetWidth,
      long block,
      double weight,
      long count,
      byte[] top,
      int depth,
      int leaves) {
    int most = (int) Math.min(leaves, count);
    this.bytes = bytes;
    this.targetWidth = targetWidth;
    this.queue = new EdgeQueue(Math.max(1, most - 1));
    this.keys = new byte[most + 1][];
    this.block = block;
    this.weight = weight;
    this.topCount = count;
    this.depth = depth;
    this.path = Arrays.copyOf(top, depth + 5 * Cursor.COPY_SLACK);
  }

  @Override
  public boolean next(double floor) {
    this.floor = floor;
    long count = topCount;
    topCount = 0;
    int at = count > 0 ? NO_RECORD : resume();
    if ((count == 0 && at == NO_RECORD) || weight < floor) {
      return false;
    }
    descend(at, count);
    return true;
  }

  /** Returns to the best queued edge, and queues the next in its block's directory. */
  private int resume() {
    int slot;
    do {
      slot = queue.removeBest(this);
      if (slot == EdgeQueue.NO_SLOT) {
        gaveUp = queue.hasDropped();
        return NO_RECORD;
      }
    } while (isSkipped(queue.record(slot)));
    long note = queue.record(slot);
    weight = queue.weight(slot);
    block = queue.block(slot);
    route = queue.route(slot);
    depth = depthOf(note);
    System.arraycopy(keys[leafOf(note)], 0, path, 0, depth);
    int start = bytes.offset(block);
    int rank = (int) (note >>> RANK_SHIFT) & 0xFF;
    if (rank != UNLISTED) {
      ByteBuffer in = bytes.segment(block);
      int listed = in.get(start) & 0xFF;
      if (rank + 1 < listed) {
        int place = Directory.placeOfRank(in, start, listed, rank + 1);
        int at = Directory.recordAt(in, start, listed, place);
        long sibling =
            targetWidth == NO_TARGETS
                ? EdgeQueue.sibling(route, place, listed)
                : targetRoute(place);
        passOver(in, start, at, in.getLong(at), sibling, rank + 1);
      }
    }
    return start + ((int) note & FIELD_MASK);
  }

  /** Follows best edges to a leaf: from a record, or else from a block with so many leaves. */
  @SuppressWarnings("ReferenceEquality") // Storing a reference is dear, and it seldom changes.
  private void descend(int from, long leaves) {
    int at = from;
    for (long count = leaves; ; at = NO_RECORD) {
      ByteBuffer in = bytes.segment(block);
      at = at == NO_RECORD ? enter(in, bytes.offset(block), count) : at;
      long head = in.getLong(at);
      int size = Records.commonSize(head);
      if (size < 0) {
        PackedCursor edge = readUncommon(at);
        path = Path.appendLabel(path, depth, edge);
        depth += edge.labelLength;
        if (edge.leaf) {
          arrive(depth, edge.value());
          return;
        }
        block = edge.childBlock();
        count = edge.count;
        continue;
      }
      int length = Records.labelLength(head);
      byte[] key = Records.appendLabel(path, depth, in, at, head);
      if (key != path) {
        path = key;
      }
      depth += length;
      int kind = kind((int) head);
      if (kind == PLAIN_LEAF) {
        path[depth] = Trie.END;
        arrive(depth + 1, Leaf.NO_VALUE);
        return;
      }
      long tail = Records.tail(in, at, head, size);
      block -= Records.offsetOf(kind, tail);
      count = Records.countOf(kind, tail);
    }
  }

  @SuppressWarnings("ReferenceEquality") // Storing a reference is dear, and it seldom changes.
  private void arrive(int keyLength, byte[] leafValue) {
    keys[taken++] = Arrays.copyOf(path, keyLength);
    if (value != leafValue) {
      value = leafValue;
    }
  }

  /** Returns the best record of the block, and queues what may follow it. */
  private int enter(ByteBuffer in, int start, long count) {
    long above = route;
    touchAround(in, start, count);
    int listed = Directory.listed(in, start, count);
    if (listed != 0) {
      if (listed > 1) {
        int second = Directory.placeOfRank(in, start, listed, 1);
        int at = Directory.recordAt(in, start, listed, second);
        passOver(in, start, at, in.getLong(at), routeTo(above, second, listed), 1);
      }
      int place = Directory.placeOfRank(in, start, listed, 0);
      route = routeTo(above, place, listed);
      return Directory.recordAt(in, start, listed, place);
    }
    int edges = (int) Math.min(count, MAX_EDGES);
    int best = NO_RECORD;
    for (int at = Directory.recordsAt(start, 0, count), place = 0; at >= 0; place++) {
      long head = in.getLong(at);
      long edgeRoute = routeTo(above, place, edges);
      // Only an edge that ranks as the block does inherits, and the first such wins the tie.
      if (best == NO_RECORD && Records.inheritsWeight(head)) {
        best = at;
        route = edgeRoute;
      } else {
        passOver(in, start, at, head, edgeRoute, UNLISTED);
      }
      at = Records.next(in, at, head);
    }
    return best;
  }

  private long routeTo(long above, int place, int edges) {
    return targetWidth == NO_TARGETS ? EdgeQueue.extend(above, place, edges) : targetRoute(place);
  }

  /** Pointers of one weight rank by their targets, so these stand in for routes. */
  private long targetRoute(int place) {
    return EdgeNumbers.at(bytes, block, targetWidth, place) << targetShift();
  }

  private int targetShift() {
    return Long.SIZE - targetWidth * Byte.SIZE;
  }

  /**
   * Starts to fetch the cache lines that a block is likely to need: its small children, which lie
   * just before it, and its directory and records. Each would otherwise wait for the one before.
   */
  private void touchAround(ByteBuffer in, int start, long count) {
    touched += in.get(Math.max(start - LINE, 0)) + in.get(Math.max(start - 2 * LINE, 0));
    if (count >= DIRECTORY_COUNT) {
      int last = in.limit() - 1;
      touched +=
          in.get(Math.min(start + LINE, last))
              + in.get(Math.min(start + 2 * LINE, last))
              + in.get(Math.min(start + 3 * LINE, last));
    }
  }

  /**
   * Queues an edge. If it inherits its block's weight, so did every edge that outranks it, and the
   * weight being followed is the block's.
   */
  private void passOver(ByteBuffer in, int start, int at, long head, long edgeRoute, int rank) {
    int size = Records.commonSize(head);
    double edgeWeight =
        size < 0 ? readUncommon(at).weight : Records.weight(in, at, head, size, weight);
    if (edgeWeight >= floor) {
      long note =
          (at - start)
              | (long) depth << DEPTH_SHIFT
              | (long) rank << RANK_SHIFT
              | (long) taken << LEAF_SHIFT;
      queue.offer(edgeWeight, edgeRoute, block, note);
    }
  }

  private PackedCursor readUncommon(int at) {
    if (uncommon == null) {
      uncommon = new PackedCursor(bytes, NO_TARGETS, block, weight, 0);
    }
    uncommon.readAt(block, weight, at);
    return uncommon;
  }

  /** Neither edge is below the other, so their paths part by the end of the shorter. */
  @Override
  public boolean outranks(int slot, int other) {
    if (queue.weight(slot) != queue.weight(other)) {
      return queue.weight(slot) > queue.weight(other);
    }
    if (targetWidth != NO_TARGETS && queue.route(slot) != queue.route(other)) {
      return Long.compareUnsigned(queue.route(slot), queue.route(other)) < 0;
    }
    long note = queue.record(slot);
    long otherNote = queue.record(other);
    int common = Math.min(depthOf(note), depthOf(otherNote));
    int parting =
        Arrays.mismatch(keys[leafOf(note)], 0, common, keys[leafOf(otherNote)], 0, common);
    parting = parting < 0 ? common : parting;
    return byteAt(slot, parting) < byteAt(other, parting);
  }

  private int byteAt(int slot, int position) {
    long note = queue.record(slot);
    if (position < depthOf(note)) {
      return keys[leafOf(note)][position] & 0xFF;
    }
    ByteBuffer in = bytes.segment(queue.block(slot));
    int at = bytes.offset(queue.block(slot)) + ((int) note & FIELD_MASK);
    return Records.firstByte(in, at, in.getLong(at));
  }

  private boolean isSkipped(long note) {
    int bound = skipFrom == null ? 0 : skipFrom[leafOf(note)];
    return bound != 0 && depthOf(note) >= bound;
  }

  private static int depthOf(long note) {
    return (int) (note >>> DEPTH_SHIFT) & FIELD_MASK;
  }

  private static int leafOf(long note) {
    return (int) (note >>> LEAF_SHIFT);
  }

  @Override
  public byte[] key() {
    return keys[taken - 1];
  }

  @Override
  public Leaf leaf(Trie entries) {
    return targetWidth == NO_TARGETS
        ? new Leaf(key(), weight, value)
        : ((PackedTrie) entries).select(route >>> targetShift());
  }

  @Override
  public void skipSharing(int length) {
    if (skipFrom == null) {
      skipFrom = new int[keys.length];
    }
    skipFrom[taken - 1] = length;
  }

  @Override
  public boolean gaveUp() {
    return gaveUp;
  }
}
