package dev.prefixd.bench.corpus;

import java.util.Arrays;

/** Optimal string alignment, written apart from the engine's so that it can check its answers. */
public final class EditDistance {
  private final int[] typed;
  private final int max;
  private int[] twoBack;
  private int[] previous;
  private int[] row;

  /** Measures from one typed text, and gives up past {@code max} edits. Not thread-safe. */
  public EditDistance(String typed, int max) {
    this.typed = typed.codePoints().toArray();
    this.max = max;
    twoBack = new int[this.typed.length + 1];
    previous = twoBack.clone();
    row = twoBack.clone();
  }

  /** The fewest edits that make the typed text a prefix of this one, or {@code max + 1}. */
  public int toPrefixOf(String text) {
    Arrays.setAll(row, i -> i);
    int best = Math.min(typed.length, max + 1);
    for (int at = 0, before = -1, least = 0; at < text.length() && least < best; ) {
      int c = text.codePointAt(at);
      at += Character.charCount(c);
      least = advance(before, c);
      best = Math.min(best, row[typed.length]);
      before = c;
    }
    return best;
  }

  /** Computes the row for one more character of the text, and returns its least value. */
  private int advance(int before, int c) {
    int[] spare = twoBack;
    twoBack = previous;
    previous = row;
    row = spare;
    row[0] = previous[0] + 1;
    int least = row[0];
    for (int i = 1; i <= typed.length; i++) {
      int replaced = previous[i - 1] + (typed[i - 1] == c ? 0 : 1);
      row[i] = Math.min(replaced, Math.min(previous[i], row[i - 1]) + 1);
      if (i > 1 && typed[i - 1] == before && typed[i - 2] == c) {
        row[i] = Math.min(row[i], twoBack[i - 2] + 1);
      }
      least = Math.min(least, row[i]);
    }
    return least;
  }
}
