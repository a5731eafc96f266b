package dev.prefixd.server.trie;

import java.util.Arrays;

/**
 * The leaves below a branch.
 *
 * @param block the position of the branch's block
 * @param path holds the bytes that lead there in its first {@code depth}
 */
@SuppressWarnings("ArrayRecordComponent") // Neither compared nor changed.
record Subtree(Bytes bytes, long block, double weight, long count, byte[] path, int depth) {
  /** The part of the best leaf's key that breaks ties. */
  byte[] bestKeyFrom(TieOrder order) {
    Path best = new Path(new Cursor(bytes, block, weight, count), path, depth);
    while (true) {
      best.edge().moveToBest();
      best.readLabel();
      if (best.edge().isLeaf()) {
        return Arrays.copyOfRange(best.key(), order.start(best.key()), best.length());
      }
      best.descendForGood();
    }
  }
}
