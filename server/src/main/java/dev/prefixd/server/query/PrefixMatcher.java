package dev.prefixd.server.query;

import org.jspecify.annotations.Nullable;

/** Matches a key byte for byte. */
public final class PrefixMatcher extends Matcher {
  private final byte[] wanted;
  private final boolean whole;

  /** Where a text may end and yet match, or -1. */
  private final int endingAt;

  public PrefixMatcher(String key, Extent extent) {
    wanted = KeyText.encode(key, 0);
    whole = extent == Extent.WHOLE;
    endingAt = whole ? wanted.length : extent == Extent.WORDS ? wanted.length - 1 : -1;
  }

  @Override
  Verdict start() {
    return wanted.length == 0 && !whole ? Verdict.ALL : Verdict.MAYBE;
  }

  @Override
  Verdict advance(byte[] path, int origin, int from, int to) {
    for (int depth = from - origin; depth < to - origin; depth++) {
      byte found = path[origin + depth];
      if (depth == wanted.length || found != wanted[depth]) {
        boolean ends = found == KeyText.CUT || (depth == endingAt && KeyText.endsText(found));
        return ends ? Verdict.ALL : Verdict.NONE;
      }
      if (depth + 1 == wanted.length && !whole) {
        return Verdict.ALL;
      }
    }
    return Verdict.MAYBE;
  }

  @Override
  int nextViable(int depth, int least) {
    if (depth == endingAt && least < KeyText.SHIFT) {
      return least;
    }
    return depth < wanted.length && (wanted[depth] & 0xFF) >= least
        ? wanted[depth] & 0xFF
        : NO_BYTE;
  }

  @Override
  public byte @Nullable [] literal() {
    return endingAt < 0 && wanted.length <= KeyText.CUT_AFTER ? wanted : null;
  }

  @Override
  public int matchEnd(byte[] text, int origin, int end) {
    return Math.min(super.matchEnd(text, origin, end), origin + wanted.length);
  }
}
