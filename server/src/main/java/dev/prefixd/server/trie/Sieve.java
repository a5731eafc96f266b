package dev.prefixd.server.trie;

import org.jspecify.annotations.Nullable;

/**
 * Lets a cursor pass over edges that lead to no wanted key. Below an edge, a wanted key has some
 * bytes that do not matter, and then goes on with one of a few texts. Not thread-safe.
 */
public abstract class Sieve {
  /** For an edge that is wanted whatever follows. */
  public static final int WANTED = 0;

  public static final int MAX_TEXTS = 8;

  private @Nullable Probes probes;

  /** How many bytes do not matter, this first one included: 1 to 4, or {@link #WANTED}. */
  protected abstract int wildcard(int firstByte);

  protected abstract int texts();

  /** One to eight bytes, the first lowest, none of them 0 or {@link Trie#END}. */
  protected abstract long text(int index);

  /** Kept here so that all the cursors of a query share one. */
  final Probes probes() {
    if (probes == null) {
      probes = new Probes();
    }
    return probes;
  }
}
