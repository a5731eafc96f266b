package dev.prefixd.server.query;

import java.util.Arrays;

/** Runs a {@link Glob} along a walk's path, with one set of states for each code point of it. */
final class GlobMatcher extends CodePointMatcher {
  /** An alphabet's letters are neighbours, so they seldom share a slot. */
  private static final int SLOTS = 64;

  private final Glob glob;
  private final int width;
  private long[] sets;

  /** Remembers the takers of recent code points. A slot holds its code point plus one. */
  private final int[] slots = new int[SLOTS];

  private final long[] takers;

  GlobMatcher(Glob glob) {
    this.glob = glob;
    width = glob.width();
    sets = new long[16 * width];
    takers = new long[SLOTS * width];
    glob.start(sets, 0);
  }

  @Override
  Verdict start() {
    return glob.acceptsAnyRest(sets, 0) ? Verdict.ALL : Verdict.MAYBE;
  }

  @Override
  Verdict step(int index, int codePoint) {
    int slot = codePoint % SLOTS;
    if (slots[slot] != codePoint + 1) {
      glob.takers(codePoint, takers, slot * width);
      slots[slot] = codePoint + 1;
    }
    int next = (index + 1) * width;
    if (next == sets.length) {
      sets = Arrays.copyOf(sets, 2 * sets.length);
    }
    if (!glob.advance(sets, index * width, takers, slot * width)) {
      return Verdict.NONE;
    }
    return glob.acceptsAnyRest(sets, next) ? Verdict.ALL : Verdict.MAYBE;
  }

  @Override
  boolean accepts(int index) {
    return glob.accepts(sets, index * width);
  }

  @Override
  int nextViable(int depth, int least) {
    int index = stateAt(depth);
    int only = index < 0 ? -1 : glob.onlyNext(sets, index * width);
    if (only < 0) {
      return least;
    }
    int lead = KeyText.encode(Character.toString(only), 0)[0] & 0xFF;
    return lead >= least ? lead : NO_BYTE;
  }
}
