package dev.prefixd.server.text;

/**
 * Spells jamo as the keys of the standard two-set keyboard. An input method shows 받 on the way to
 * 바다, so a consonant must get one spelling whether it starts or ends a syllable. The spelling is in
 * compatibility jamo, which never compose again.
 */
final class Hangul {
  private static final int FIRST_INITIAL = 0x1100;
  private static final int FIRST_VOWEL = 0x1161;
  private static final int FIRST_FINAL = 0x11A8;

  // NFKC turns the lone clusters ㅀ and ㅄ into archaic initials, unlike the other nine.
  private static final int INITIAL_RIEUL_HIEUH = 0x111A;
  private static final int INITIAL_PIEUP_SIOS = 0x1121;

  private static final String[] INITIALS = keys("ㄱ ㄲ ㄴ ㄷ ㄸ ㄹ ㅁ ㅂ ㅃ ㅅ ㅆ ㅇ ㅈ ㅉ ㅊ ㅋ ㅌ ㅍ ㅎ");
  private static final String[] VOWELS = keys("ㅏ ㅐ ㅑ ㅒ ㅓ ㅔ ㅕ ㅖ ㅗ ㅗㅏ ㅗㅐ ㅗㅣ ㅛ ㅜ ㅜㅓ ㅜㅔ ㅜㅣ ㅠ ㅡ ㅡㅣ ㅣ");
  private static final String[] FINALS =
      keys("ㄱ ㄲ ㄱㅅ ㄴ ㄴㅈ ㄴㅎ ㄷ ㄹ ㄹㄱ ㄹㅁ ㄹㅂ ㄹㅅ ㄹㅌ ㄹㅍ ㄹㅎ ㅁ ㅂ ㅂㅅ ㅅ ㅆ ㅇ ㅈ ㅊ ㅋ ㅌ ㅍ ㅎ");

  private Hangul() {}

  /** Appends the keystrokes of a modern conjoining jamo, and any other code point as it is. */
  static void appendKeystrokes(int c, StringBuilder key) {
    if (c >= FIRST_INITIAL && c < FIRST_INITIAL + INITIALS.length) {
      key.append(INITIALS[c - FIRST_INITIAL]);
    } else if (c >= FIRST_VOWEL && c < FIRST_VOWEL + VOWELS.length) {
      key.append(VOWELS[c - FIRST_VOWEL]);
    } else if (c >= FIRST_FINAL && c < FIRST_FINAL + FINALS.length) {
      key.append(FINALS[c - FIRST_FINAL]);
    } else if (c == INITIAL_RIEUL_HIEUH) {
      key.append("ㄹㅎ");
    } else if (c == INITIAL_PIEUP_SIOS) {
      key.append("ㅂㅅ");
    } else {
      key.appendCodePoint(c);
    }
  }

  /** Whether this is the vowel or the final of a decomposed syllable, modern or archaic. */
  static boolean continuesSyllable(int c) {
    return (c >= FIRST_VOWEL && c <= 0x11FF) || (c >= 0xD7B0 && c <= 0xD7FB);
  }

  private static String[] keys(String list) {
    return list.split(" ", -1);
  }
}
