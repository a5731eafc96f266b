package dev.prefixd.server.trie.edit;

import static dev.prefixd.server.trie.Buffers.longAt;

import dev.prefixd.server.trie.Arena;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Cursor;
import dev.prefixd.server.trie.Directory;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Path;
import dev.prefixd.server.trie.Records;
import dev.prefixd.server.trie.Trie;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Applies one change without taking the large blocks on its path apart into keys. It is one of the
 * {@code Shortcuts}.
 *
 * <p>Such a block keeps its edges and their labels, and only one edge leads to a new subtree.
 * Mostly that subtree keeps its best weight too, and then the block's bytes are copied and its
 * offsets corrected. Otherwise its records are written anew, one by one.
 */
final class BlockPatch {
  private static final int MAX_LEVELS = 12;

  private final Bytes bytes;

  /** The blocks to patch from the root down, and then the subtree below the last of them. */
  private final Trie.Root[] nodes = new Trie.Root[MAX_LEVELS + 1];

  /** The place of the edge that the key follows in each. */
  private final int[] places = new int[MAX_LEVELS];

  private int levels;

  /** The length of the subtree's path. */
  private int depth;

  BlockPatch(Trie trie, byte[] key) {
    bytes = trie.bytes();
    nodes[0] = trie.root();
    while (levels < MAX_LEVELS && descend(key)) {
      levels++;
    }
  }

  /** How many blocks it patches. */
  int levels() {
    return levels;
  }

  /** Applies a change to the key, and returns the new root. */
  Trie.Root apply(List<Leaf> change, Arena arena) throws IOException {
    Trie.Root below = nodes[levels];
    Cursor top = new Cursor(bytes, below.position(), below.weight(), below.count());
    Trie.Root edited =
        TrieEditor.editBelow(new Path(top, change.get(0).key(), depth), null, change, arena);
    for (int level = levels - 1; level >= 0; level--) {
      edited = patch(level, edited, arena);
    }
    return edited;
  }

  /** Follows the key through one more block, if that one can be patched. */
  private boolean descend(byte[] key) {
    Trie.Root node = nodes[levels];
    ByteBuffer in = bytes.buffer(node.position());
    int start = bytes.offset(node.position());
    // A block that may lose a leaf must still be large enough for its directory.
    int listed = Directory.listed(in, start, node.count() - 1);
    int place = listed == 0 ? 0 : Directory.find(in, start, listed, key[depth] & 0xFF);
    if (place >= listed) {
      return false;
    }
    int at = Directory.recordAt(in, start, listed, place);
    long head = longAt(in, at);
    int labelEnd = Records.labelEnd(in, at, head);
    long leaves = Records.count(in, head, labelEnd);
    // The edge must still be a branch afterwards.
    if (leaves < 3) {
      return false;
    }
    int matched = depth;
    // A label holds no END, so the comparison stops within the key.
    for (int i = Records.labelAt(in, at, head); i < labelEnd; i++) {
      if (in.get(i) != key[matched++]) {
        return false;
      }
    }
    depth = matched;
    places[levels] = place;
    nodes[levels + 1] =
        new Trie.Root(
            node.position() - Records.offset(in, head, labelEnd),
            Records.weight(in, head, labelEnd, node.weight()),
            leaves);
    return true;
  }

  /** Writes a copy of a level's block in which the followed edge leads to a new child. */
  private Trie.Root patch(int level, Trie.Root child, Arena out) throws IOException {
    Trie.Root node = nodes[level];
    Trie.Root old = nodes[level + 1];
    ByteBuffer in = bytes.buffer(node.position());
    int start = bytes.offset(node.position());
    int listed = Directory.listed(in, start, node.count());
    int last = Directory.recordAt(in, start, listed, listed - 1);
    long lastHead = longAt(in, last);
    int size = Records.end(in, lastHead, Records.labelEnd(in, last, lastHead)) - start;
    out.reserve(size + listed * Records.MAX_OVERHEAD);
    long position = out.position();

    double best = node.weight();
    if (child.weight() == old.weight() && move(node, places[level], child, size, out)) {
      out.advance(size);
    } else {
      best = rewrite(node, places[level], child, out);
    }
    return new Trie.Root(position, best, node.count() + child.count() - old.count());
  }

  /**
   * Copies a block to the arena's end, and corrects its offsets. False if a record would have to
   * grow.
   */
  private boolean move(Trie.Root node, int changed, Trie.Root child, int size, Arena out) {
    // No offset is larger than the position that it counts back from.
    if (!Records.fitsLargeBranch(out.position(), child.count())) {
      return false;
    }
    ByteBuffer in = bytes.buffer(node.position());
    int start = bytes.offset(node.position());
    int listed = Directory.listed(in, start, node.count());
    in.get(start, out.buffer(), out.used(), size);
    int distance = (int) (out.position() - node.position());
    int toCopy = out.used() - start;
    int end = start + size;
    int changedEnd = end;
    int failed = 0;
    for (int place = listed - 1; place >= 0; place--) {
      int at = Directory.recordAt(in, start, listed, place);
      failed |= Records.move(in, at, end, out.buffer(), toCopy, distance);
      changedEnd = place == changed ? end : changedEnd;
      end = at;
    }
    long offset = out.position() - child.position();
    Records.redirect(out.buffer(), changedEnd + toCopy, offset, child.count());
    return failed == 0;
  }

  /** Writes the records of a block anew at the arena's end, and returns its best weight. */
  private double rewrite(Trie.Root node, int changed, Trie.Root child, Arena out)
      throws IOException {
    ByteBuffer in = bytes.buffer(node.position());
    int start = bytes.offset(node.position());
    int listed = Directory.listed(in, start, node.count());
    long position = out.position();
    int copy = out.used();
    int at = Directory.recordsAt(start, listed, node.count());
    in.get(start, out.buffer(), copy, at - start);
    out.advance(at - start);

    IntToDoubleFunction weights =
        place -> place == changed ? child.weight() : weightAt(in, start, place, node);
    double best = weights.applyAsDouble(Directory.rerank(out.buffer(), copy, changed, weights));
    for (int place = 0; place < listed; place++) {
      long head = longAt(in, at);
      int labelEnd = Records.labelEnd(in, at, head);
      double weight = Records.weight(in, head, labelEnd, node.weight());
      long count = Records.count(in, head, labelEnd);
      long offset = Records.offset(in, head, labelEnd);
      offset += Records.isPlainLeaf(head) ? 0 : position - node.position();
      if (place == changed) {
        weight = child.weight();
        count = child.count();
        offset = position - child.position();
      }
      Directory.putOffset(out.buffer(), copy, listed, place, out.used());
      Records.rewrite(in, at, labelEnd, out, weight, weight == best, offset, count);
      at = Records.end(in, head, labelEnd);
    }
    return best;
  }

  private static double weightAt(ByteBuffer in, int start, int place, Trie.Root node) {
    int at = Directory.recordAt(in, start, Directory.listed(in, start, node.count()), place);
    long head = longAt(in, at);
    return Records.weight(in, head, Records.labelEnd(in, at, head), node.weight());
  }
}
