package dev.prefixd.server.text;

import java.util.Random;

/** Random texts made of the code points that folding finds hardest. */
public final class AwkwardText {
  private static final int[] CODE_POINTS =
      ("aAeIsz1.'`  -\t\0éßİıøǽŉﬃ½ΣςᾳΐиЙеёіאשׁاأيـﻻﷺकोৌปำかガｶ바닭ㄱㅏㅄ´¨゛ﾞͺ—\u00A0👩🚀🏽🇫🇷❤𝐀"
              + "\u0301\u0306\u0308\u0323\u0338\u0345\u034F\u05B8\u064E\u0653\u0654\u093C\u0E49"
              + "\u0F73\u1100\u1161\u11A8\u3099\u00AD\u200B\u200D\uFE0F\uFE70")
          .codePoints()
          .toArray();

  private AwkwardText() {}

  /** Up to {@code maxLength} code points; perhaps none. */
  public static String next(Random random, int maxLength) {
    StringBuilder text = new StringBuilder();
    for (int n = random.nextInt(maxLength + 1); n > 0; n--) {
      text.appendCodePoint(CODE_POINTS[random.nextInt(CODE_POINTS.length)]);
    }
    return text.toString();
  }
}
