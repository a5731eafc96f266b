package dev.prefixd.server.query;

import dev.prefixd.server.trie.Cursor;
import dev.prefixd.server.trie.Sieve;
import org.jspecify.annotations.Nullable;

/**
 * A state machine over {@link KeyText} that tells a walk which parts of a trie match.
 *
 * <p>A walk goes depth first, so a matcher keeps one state for each position of the current path,
 * and needs no word when the walk backs up. It therefore serves one walk at a time.
 */
public abstract class Matcher {
  static final int NO_BYTE = Cursor.NO_BYTE;

  /** What is known of the keys that start with a path. */
  enum Verdict {
    NONE,
    MAYBE,
    ALL
  }

  Matcher() {}

  /** The verdict on the empty path. */
  abstract Verdict start();

  /**
   * Reads {@code path[from, to)}, of a text that starts at {@code origin} and whose bytes before
   * {@code from} were the last read there, to the verdict MAYBE. A text's end settles the verdict.
   */
  abstract Verdict advance(byte[] path, int origin, int from, int to);

  /**
   * The least byte from {@code least} up that might follow the first {@code depth} bytes of the
   * text, or {@link #NO_BYTE}. It lets a walk pass over edges unread, and may err downwards.
   */
  int nextViable(int depth, int least) {
    return least;
  }

  /**
   * Narrows down what may follow the first {@code depth} bytes of the text, by looking further
   * ahead than {@link #nextViable} does. Null if it cannot. Good until the next call of any method.
   */
  @Nullable Sieve sieve(int depth) {
    return null;
  }

  /** Whether every text matches. */
  public final boolean matchesEverything() {
    return start() == Verdict.ALL;
  }

  /**
   * The bytes that a text matches just if it starts with, where that is all there is to the match
   * and no cut can fall among them; otherwise null. Not to be modified.
   */
  public byte @Nullable [] literal() {
    return null;
  }

  /** How many bytes of a text every match covers; -1 if that varies. */
  public int fixedMatchEnd() {
    return -1;
  }

  /**
   * Where the match ends in the whole text that starts at {@code origin} and has its ending byte at
   * {@code end}; -1 if it does not match.
   */
  public int matchEnd(byte[] text, int origin, int end) {
    return matchesEverything() || advance(text, origin, origin, end + 1) == Verdict.ALL ? end : -1;
  }
}
