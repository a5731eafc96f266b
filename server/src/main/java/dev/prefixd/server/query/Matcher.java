package dev.prefixd.server.query;

import dev.prefixd.server.trie.Cursor;
import dev.prefixd.server.trie.Sieve;
import org.jspecify.annotations.Nullable;

/**
 * A state machine over {@link KeyText} that tells a walk which parts of a trie match.
 *
 * <p>A walk goes depth first, so a matcher keeps one state for each position of the current path,
 * and need not be told when the walk backs up. It therefore serves one walk at a time.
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
   * Reads the next label of a walk, {@code path[from, to)}, and judges the path so far.
   *
   * <p>The text starts at {@code origin}. The bytes before {@code from} must be those that earlier
   * calls read, with the verdict MAYBE. Once the text has ended, the verdict is never MAYBE.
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
   * If matching means no more than starting with some bytes, those bytes; otherwise null. A walk
   * can then go straight to them. They are never so long that a cut text would hide some.
   */
  public byte @Nullable [] literal() {
    return null;
  }

  /**
   * Where the match ends in the whole text that starts at {@code origin} and has its ending byte at
   * {@code end}; -1 if it does not match.
   */
  public int matchEnd(byte[] text, int origin, int end) {
    return matchesEverything() || advance(text, origin, origin, end + 1) == Verdict.ALL ? end : -1;
  }
}
