package dev.prefixd.server.query;

/** Matches the texts that equal a key once the spaces of both are taken out. */
public final class SpacesAsideMatcher extends Matcher {
  private static final int SPACE = KeyText.SPACE;

  private final byte[] wanted;

  /** For each depth of the path, how many of the wanted bytes come before it. */
  private final int[] matched;

  /** Takes a key without spaces, in {@link KeyText}. No text may have two spaces in a row. */
  public SpacesAsideMatcher(byte[] wanted) {
    this.wanted = wanted;
    matched = new int[2 * wanted.length + 2];
  }

  @Override
  Verdict start() {
    return Verdict.MAYBE;
  }

  @Override
  Verdict advance(byte[] path, int origin, int from, int to) {
    for (int depth = from - origin; depth < to - origin; depth++) {
      byte found = path[origin + depth];
      int next = matched[depth];
      if (next == wanted.length) {
        return KeyText.endsText(found) ? Verdict.ALL : Verdict.NONE;
      }
      if (found != SPACE && found != wanted[next]) {
        return Verdict.NONE;
      }
      matched[depth + 1] = found == SPACE ? next : next + 1;
    }
    return Verdict.MAYBE;
  }

  @Override
  int nextViable(int depth, int least) {
    if (matched[depth] == wanted.length) {
      return least < KeyText.SHIFT ? least : NO_BYTE;
    }
    // Every byte of a word is above the space.
    int letter = wanted[matched[depth]] & 0xFF;
    return least <= SPACE ? SPACE : least <= letter ? letter : NO_BYTE;
  }
}
