package dev.prefixd.server.query;

import java.util.List;

/**
 * One step of a pattern, in terms of the key: it takes one code point out of a set, or else one of
 * a few longer spellings, such as "ss" for the class {@code [ß]} in a folded index.
 */
final class GlobStep {
  static final GlobStep ANY = new GlobStep(new int[0], true, List.of());
  static final GlobStep NOTHING = new GlobStep(new int[0], false, List.of());

  private final int[] ranges;
  private final boolean negated;
  private final List<String> spellings;

  /** The ranges are pairs of a first and a last code point, in any order. */
  GlobStep(int[] ranges, boolean negated, List<String> spellings) {
    this.ranges = ranges;
    this.negated = negated;
    this.spellings = spellings;
  }

  static GlobStep literal(int codePoint) {
    return new GlobStep(new int[] {codePoint, codePoint}, false, List.of());
  }

  boolean takes(int codePoint) {
    for (int i = 0; i < ranges.length; i += 2) {
      if (codePoint >= ranges[i] && codePoint <= ranges[i + 1]) {
        return !negated;
      }
    }
    return negated;
  }

  /** The code point it takes if there is just one, else -1. */
  int only() {
    return !negated && ranges.length == 2 && ranges[0] == ranges[1] ? ranges[0] : -1;
  }

  List<String> spellings() {
    return spellings;
  }
}
