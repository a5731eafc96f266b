package dev.prefixd.server.trie;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One version of a trie of objects that takes changes. A version never changes: an {@link Editor}
 * copies the nodes on the way to each change and shares the rest, so a reader needs no lock and
 * keeps its version for as long as it likes.
 */
public final class MutableTrie implements Trie {
  public static final MutableTrie EMPTY = new MutableTrie(null);

  /** Has an empty path and, unlike other branches, may have one child. Null when there is none. */
  private final @Nullable Node root;

  private MutableTrie(@Nullable Node root) {
    this.root = root;
  }

  @Override
  public Cursor root() {
    return new MutableCursor(root);
  }

  @Override
  public boolean isEmpty() {
    return root == null;
  }

  @Override
  public long count() {
    return root == null ? 0 : root.count;
  }

  @Override
  public @Nullable PendingLeaf find(byte[] key) {
    return find(root, key);
  }

  public Editor edit() {
    return new Editor(root);
  }

  private static @Nullable PendingLeaf find(@Nullable Node root, byte[] key) {
    if (root == null) {
      return null;
    }
    Node nearest = nearest(root, key);
    return nearest.isLeaf() && Arrays.equals(nearest.key, key) ? nearest.best : null;
  }

  /**
   * Follows {@code key} by first bytes alone. Labels live in other objects, so comparing them once
   * at the end saves a cache miss for each level.
   */
  private static Node nearest(Node root, byte[] key) {
    Node node = root;
    while (!node.isLeaf() && node.end < key.length) {
      int index = node.indexOf(key[node.end]);
      if (index < 0) {
        break;
      }
      node = node.children[index];
    }
    return node;
  }

  /** Makes the next version. It copies a node once, however many changes pass through it. */
  public static final class Editor {
    private final Object identity = new Object();
    private @Nullable Node root;

    /** The branches from the root to the last change. */
    private Node[] trail = Node.NO_CHILDREN;

    private int trailLength;

    private Editor(@Nullable Node root) {
      this.root = root;
    }

    /**
     * Files {@code leaf} under {@code key}, which is not its own in a trie of pointers.
     *
     * @param count what the key adds to the counts above it
     */
    public void put(byte[] key, PendingLeaf leaf, int count) {
      Node added = new Node(key, leaf, count);
      if (root == null) {
        root = Node.above(added, 0, identity);
        return;
      }
      int shared = Arrays.mismatch(nearest(root, key).key, key);
      Node parent = editTrail(root, key, shared < 0 ? key.length - 1 : shared);
      int index = parent.indexOf(key[parent.end]);
      Node replaced = null;
      if (index < 0) {
        parent.insertChild(~index, added);
      } else if (shared < 0) {
        replaced = parent.children[index];
        parent.children[index] = added;
      } else {
        Node fork = Node.above(parent.children[index], shared, identity);
        fork.insertChild(~fork.indexOf(key[shared]), added);
        parent.children[index] = fork;
        push(fork);
      }
      updateTrail(added, replaced);
    }

    /** Takes a key out, leaving no deletion in its place. */
    public void remove(byte[] key) {
      if (root == null || find(root, key) == null) {
        return;
      }
      Node parent = editTrail(root, key, key.length - 1);
      int index = parent.indexOf(key[parent.end]);
      Node removed = parent.children[index];
      parent.removeChild(index);
      if (parent.children.length == 0) {
        root = null;
        return;
      }
      if (parent.children.length == 1 && trailLength > 1) {
        Node grandparent = trail[--trailLength - 1];
        grandparent.children[grandparent.indexOf(key[grandparent.end])] = parent.children[0];
      }
      updateTrail(null, removed);
    }

    /** The new version. The editor must not be used again. */
    public MutableTrie publish() {
      return root == null ? EMPTY : new MutableTrie(root);
    }

    /** Makes editable the branches along {@code key[0, depth)}, and returns the deepest. */
    private Node editTrail(Node from, byte[] key, int depth) {
      trailLength = 0;
      Node node = from.editableBy(identity);
      root = node;
      while (true) {
        push(node);
        int index = node.indexOf(key[node.end]);
        if (index < 0 || node.children[index].end > depth) {
          return node;
        }
        node = node.children[index] = node.children[index].editableBy(identity);
      }
    }

    private void push(Node node) {
      if (trailLength == trail.length) {
        trail = Arrays.copyOf(trail, trailLength * 2 + 10);
      }
      trail[trailLength++] = node;
    }

    private void updateTrail(@Nullable Node added, @Nullable Node removed) {
      int change = (added == null ? 0 : added.count) - (removed == null ? 0 : removed.count);
      for (int i = trailLength - 1; i >= 0; i--) {
        Node node = trail[i];
        node.count += change;
        if (removed != null && node.best == removed.best) {
          node.recomputeBest();
        } else if (added != null) {
          node.consider(added);
        }
      }
    }
  }
}
