package dev.prefixd.server.trie.rank;

import java.util.Arrays;

/**
 * The highest of some positive numbers, each of which has a slot. They are the leaves of a tree
 * whose every node holds the highest below it. That takes a few more steps than a heap, but no
 * branch that could be mispredicted.
 */
final class Tournament {
  /** Node 1 is the root, and the children of node n start at node 8n. */
  private static final int FAN_BITS = 3;

  private static final int FAN = 1 << FAN_BITS;
  private static final int FIRST_LEAVES = FAN * FAN;

  /** 0 where there is no number. */
  private long[] tree = new long[2 * FIRST_LEAVES];

  /** How many leaves the tree has, which is also the node of the first. */
  private int leaves = FIRST_LEAVES;

  /** 0 if it is empty. */
  long highest() {
    return tree[1];
  }

  /** Fills an empty slot, which is at most one past all that have been used. */
  void put(int slot, long number) {
    if (slot == leaves) {
      addLevel();
    }
    long[] nodes = tree;
    nodes[leaves + slot] = number;
    for (int node = (leaves + slot) >>> FAN_BITS; node > 0; node >>>= FAN_BITS) {
      nodes[node] = higher(nodes[node], number);
    }
  }

  void remove(int slot) {
    long[] nodes = tree;
    nodes[leaves + slot] = 0;
    for (int node = (leaves + slot) >>> FAN_BITS; node > 0; node >>>= FAN_BITS) {
      int at = node << FAN_BITS;
      nodes[node] =
          higher(
              higher(higher(nodes[at], nodes[at + 1]), higher(nodes[at + 2], nodes[at + 3])),
              higher(higher(nodes[at + 4], nodes[at + 5]), higher(nodes[at + 6], nodes[at + 7])));
    }
  }

  /** Empties it, given that no slot from this one on is filled. */
  void clear(int end) {
    Arrays.fill(tree, 0, leaves + Math.min(end, leaves), 0);
    leaves = FIRST_LEAVES;
  }

  /** Makes the tree the first child of a new root. */
  private void addLevel() {
    if (tree.length < 2 * FAN * leaves) {
      tree = Arrays.copyOf(tree, 2 * FAN * leaves);
    }
    for (int level = leaves; level > 0; level /= FAN) {
      System.arraycopy(tree, level, tree, FAN * level, level);
      Arrays.fill(tree, level, 2 * level, 0);
    }
    tree[1] = tree[FAN];
    leaves *= FAN;
  }

  /** Of two numbers that are not negative. {@link Math#max} would branch. */
  private static long higher(long a, long b) {
    long difference = a - b;
    return a - (difference & difference >> (Long.SIZE - 1));
  }
}
