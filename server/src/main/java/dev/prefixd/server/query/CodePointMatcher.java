package dev.prefixd.server.query;

import java.util.Arrays;

/** A matcher that reads whole code points, wherever edges happen to split their bytes. */
abstract class CodePointMatcher extends Matcher {
  /**
   * For each byte position of the text, how many code points precede it. Inside a code point it is
   * negative: minus the number of its bytes that are yet to come.
   */
  private int[] codePointsBefore = new int[32];

  /** Derives state {@code index + 1} from state {@code index}; state 0 is the empty text's. */
  abstract Verdict step(int index, int codePoint);

  /** Whether a text that ends in state {@code index} matches. */
  abstract boolean accepts(int index);

  /**
   * The state after {@code depth} bytes of the text, or inside a code point minus its unread bytes.
   */
  final int stateAt(int depth) {
    return codePointsBefore[depth];
  }

  @Override
  final Verdict advance(byte[] path, int origin, int from, int to) {
    int at = from;
    while (codePointsBefore[at - origin] < 0) {
      at--;
    }
    int index = codePointsBefore[at - origin];
    while (at < to) {
      byte lead = path[at];
      if (KeyText.endsText(lead)) {
        return lead == KeyText.CUT || accepts(index) ? Verdict.ALL : Verdict.NONE;
      }
      int width = KeyText.width(lead);
      if (at - origin + width >= codePointsBefore.length) {
        codePointsBefore = Arrays.copyOf(codePointsBefore, codePointsBefore.length * 2);
      }
      for (int i = 1; i < width; i++) {
        codePointsBefore[at - origin + i] = i - width;
      }
      if (at + width > to) {
        break;
      }
      Verdict verdict = step(index++, KeyText.codePointAt(path, at, width));
      if (verdict != Verdict.MAYBE) {
        return verdict;
      }
      at += width;
      codePointsBefore[at - origin] = index;
    }
    return Verdict.MAYBE;
  }
}
