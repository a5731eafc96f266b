package dev.prefixd.server.trie;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Applies one change without encoding the large blocks near the root anew. It is one of the {@link
 * Shortcuts}.
 *
 * <p>A change seldom alters the best weight of a large subtree. Each block above that subtree then
 * keeps its weights and its rank order, so its bytes are copied and only its offsets and one count
 * are corrected.
 */
final class BlockPatch {
  private static final int MAX_LEVELS = 12;

  /** Leaves room for what one edit appends, so that every corrected offset fits its record. */
  private static final long MAX_POSITION = Records.LARGE_OFFSET_LIMIT - (1 << 28);

  private final Trie trie;

  // For each block that can be patched, from the root down: its position, and the record followed.
  private final long[] blocks = new long[MAX_LEVELS];
  private final int[] records = new int[MAX_LEVELS];
  private int levels;

  /** The subtree below the last of them, and the length of its path. */
  private Trie.Root below;

  private int depth;

  private BlockPatch(Trie trie, Leaf old, Leaf change, Arena arena) {
    this.trie = trie;
    below = trie.root();
    boolean more = arena.position() < MAX_POSITION;
    while (more && levels < MAX_LEVELS) {
      more = descend(old, change);
    }
  }

  static Trie apply(Trie trie, Leaf old, Leaf change, Arena arena) throws IOException {
    return new BlockPatch(trie, old, change, arena).write(change, arena);
  }

  /** How many blocks {@link #apply} would patch. */
  static int levels(Trie trie, Leaf old, Leaf change, Arena arena) {
    return new BlockPatch(trie, old, change, arena).levels;
  }

  /** Goes one block further, if that one can be patched. */
  private boolean descend(Leaf old, Leaf change) {
    long block = below.position();
    ByteBuffer in = trie.bytes().segment(block);
    int at = recordToward(in, trie.bytes().offset(block), below.count(), change.key(), depth);
    if (at < 0) {
      return false;
    }
    long head = in.getLong(at);
    int labelEnd = Records.labelEnd(in, at, head);
    double weight = Records.weight(in, head, labelEnd, below.weight());
    long leaves = Records.count(in, head, labelEnd);
    boolean keepsWeight =
        change.weight() == weight || (change.weight() < weight && old.weight() < weight);
    // The edge must still be a branch afterwards, with a count that fits its record.
    if (!keepsWeight
        || leaves < 3
        || leaves + 1 >= Records.LARGE_COUNT_LIMIT
        || !isMovable(in, trie.bytes().offset(block))) {
      return false;
    }
    blocks[levels] = block;
    records[levels++] = at;
    below = new Trie.Root(block - Records.offset(in, head, labelEnd), weight, leaves);
    depth += labelEnd - Records.labelAt(in, at, head);
    return true;
  }

  private Trie write(Leaf change, Arena arena) throws IOException {
    Cursor top = new Cursor(trie.bytes(), below.position(), below.weight(), below.count());
    Trie.Root edited =
        TrieEditor.editBelow(new Path(top, change.key(), depth), null, List.of(change), arena);
    long added = edited.count() - below.count();
    long position = edited.position();
    for (int level = levels - 1; level >= 0; level--) {
      position = copy(trie.bytes(), blocks[level], records[level], position, added, arena);
    }
    double weight = levels == 0 ? edited.weight() : trie.root().weight();
    return new Trie(arena.bytes(), new Trie.Root(position, weight, trie.count() + added), null);
  }

  /** The record whose whole label the key goes on with; -1 if none, or if the block is small. */
  private static int recordToward(ByteBuffer in, int start, long leaves, byte[] key, int depth) {
    // A block that may lose a leaf must still be large enough for its directory.
    int listed = Directory.listed(in, start, leaves - 1);
    if (listed == 0) {
      return -1;
    }
    int place = Directory.find(in, start, listed, key[depth] & 0xFF);
    if (place >= listed) {
      return -1;
    }
    int found = Directory.recordAt(in, start, listed, place);
    long head = in.getLong(found);
    int labelEnd = Records.labelEnd(in, found, head);
    // A label holds no END, so the comparison stops within the key.
    for (int at = Records.labelAt(in, found, head), i = depth; at < labelEnd; at++, i++) {
      if (in.get(at) != key[i]) {
        return -1;
      }
    }
    return found;
  }

  private static boolean isMovable(ByteBuffer in, int start) {
    int listed = Directory.listed(in, start, Directory.MIN_LEAVES);
    boolean all = true;
    for (int place = 0; place < listed; place++) {
      all &= Records.isMovable(in.get(Directory.recordAt(in, start, listed, place)));
    }
    return all;
  }

  /** Copies a block so that one record leads to a new child, and returns the copy's position. */
  private static long copy(Bytes bytes, long block, int record, long child, long added, Arena arena)
      throws IOException {
    ByteBuffer in = bytes.segment(block);
    int start = bytes.offset(block);
    int listed = Directory.listed(in, start, Directory.MIN_LEAVES);
    int last = Directory.recordAt(in, start, listed, listed - 1);
    long lastHead = in.getLong(last);
    int size = Records.end(in, lastHead, Records.labelEnd(in, last, lastHead)) - start;
    arena.reserve(size);
    long position = arena.position();
    int shift = arena.used - start;
    in.get(start, arena.buffer, arena.used, size);
    arena.used += size;
    for (int place = 0; place < listed; place++) {
      int at = Directory.recordAt(in, start, listed, place);
      long head = in.getLong(at);
      int labelEnd = Records.labelEnd(in, at, head);
      if (at == record) {
        long distance = position - child - Records.offset(in, head, labelEnd);
        Records.move(arena.buffer, head, labelEnd + shift, distance, added);
      } else {
        Records.move(arena.buffer, head, labelEnd + shift, position - block, 0);
      }
    }
    return position;
  }
}
