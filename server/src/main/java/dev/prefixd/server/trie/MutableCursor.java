package dev.prefixd.server.trie;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the children of one {@link Node}. */
final class MutableCursor extends Cursor {
  private byte[] firstBytes = Leaf.NO_VALUE;
  private Node[] children = Node.NO_CHILDREN;
  private int depth;
  private int index = BEFORE_FIRST;

  MutableCursor(@Nullable Node parent) {
    if (parent != null) {
      open(parent);
    }
  }

  private void open(Node parent) {
    firstBytes = parent.firstBytes;
    children = parent.children;
    depth = parent.end;
    index = BEFORE_FIRST;
    firstByte = BEFORE_FIRST;
  }

  @Override
  public Cursor children(@Nullable Cursor reuse) {
    if (reuse instanceof MutableCursor cursor) {
      cursor.open(children[index]);
      return cursor;
    }
    return new MutableCursor(children[index]);
  }

  @Override
  public boolean next() {
    return moveTo(index + 1);
  }

  @Override
  public boolean next(Sieve sieve) {
    while (index + 1 < children.length && !passes(sieve, index + 1)) {
      index++;
    }
    return next();
  }

  private boolean passes(Sieve sieve, int place) {
    int wildcard = sieve.wildcard(firstBytes[place] & 0xFF);
    Node child = children[place];
    if (wildcard == Sieve.WANTED || depth + wildcard > child.end) {
      return true;
    }
    for (int i = 0; i < sieve.texts(); i++) {
      if (child.mayLeadTo(sieve.text(i), depth + wildcard)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public int skipTo(int least) {
    for (; index + 1 < firstBytes.length; index++) {
      int first = firstBytes[index + 1] & 0xFF;
      if (first >= least) {
        return first;
      }
    }
    return NO_BYTE;
  }

  @Override
  public boolean previous() {
    return moveTo(index == BEFORE_FIRST ? children.length - 1 : index - 1);
  }

  @Override
  boolean nextBest(double floor) {
    double least = Math.max(floor, -Double.MAX_VALUE);
    int found = -1;
    for (int i = 0; i < children.length; i++) {
      if (children[i].weight >= least
          && (index == BEFORE_FIRST || outranks(index, i))
          && (found < 0 || outranks(i, found))) {
        found = i;
      }
    }
    return moveTo(found);
  }

  /** Siblings may point to the same best leaf, so their places settle what that leaves open. */
  private boolean outranks(int a, int b) {
    Node first = children[a];
    Node second = children[b];
    if (first.weight != second.weight) {
      return first.weight > second.weight;
    }
    return first.best == second.best ? a < b : Leaf.compareRank(first.best, second.best) < 0;
  }

  @Override
  int breakTie(Cursor other) {
    return Arrays.compareUnsigned(best().key(), ((MutableCursor) other).best().key());
  }

  @Override
  public byte @Nullable [] value() {
    return best().value();
  }

  @Override
  public Leaf leaf(byte[] key, Trie entries) {
    return best();
  }

  @Override
  void copyLabel(byte[] to, int at) {
    System.arraycopy(children[index].key, depth, to, at, labelLength);
  }

  private Leaf best() {
    return children[index].best;
  }

  private boolean moveTo(int place) {
    if (place < 0 || place >= children.length) {
      return false;
    }
    Node child = children[place];
    index = place;
    firstByte = firstBytes[place] & 0xFF;
    labelLength = child.end - depth;
    leaf = child.isLeaf();
    weight = child.weight;
    count = child.count;
    return true;
  }
}
