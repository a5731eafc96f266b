package dev.prefixd.server.text;

import static dev.prefixd.server.text.Folding.EXACT;
import static dev.prefixd.server.text.Folding.FOLDED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;

class FoldedPositionsTest {
  @Test
  void aMatchCoversWholeCharacters() {
    assertThat(highlight("Große Straße", "stras")).isEqualTo("Straß");
    assertThat(highlight("Maße", "se")).isEqualTo("ße");
    assertThat(highlight("oﬃce", "fic")).isEqualTo("ﬃc");
    assertThat(highlight("cafe\u0301 noir", "cafe")).isEqualTo("cafe\u0301");
    assertThat(highlight("바다새", "받")).isEqualTo("바다");
    assertThat(highlight("\u1107\u1161\u1103\u1161", "ㅂ")).isEqualTo("\u1107\u1161");
    assertThat(highlight("ｶﾞｲﾄﾞ", "ガ")).isEqualTo("ｶﾞ");
    assertThat(highlight("किताब", "क")).isEqualTo("कि");
    assertThat(highlight("שָׁלוֹם", "ש")).isEqualTo("שָׁ");
  }

  @Test
  void anEmojiSequenceIsOneCharacter() {
    assertThat(highlight("🍋🍋 tea", "te")).isEqualTo("te");
    assertThat(highlight("❤\uFE0Fyou", "❤")).isEqualTo("❤\uFE0F");
    assertThat(highlight("👩🏽\u200D🚀👩", "👩")).isEqualTo("👩🏽\u200D🚀");
    assertThat(highlight("🇫🇷🇩🇪", "🇫")).isEqualTo("🇫🇷");
  }

  @Test
  void aSpaceStandsForItsRunAndTrimmedSpacesForNothing() {
    assertThat(highlight("  Tea - Pot ", "tea")).isEqualTo("Tea");
    assertThat(highlight("  Tea - Pot ", "tea ")).isEqualTo("Tea - ");
    assertThat(highlight("  Tea - Pot ", "pot")).isEqualTo("Pot");
    assertThat(highlight("  Tea", "")).isEmpty();
    assertThat(FOLDED.sourceEnd("Tea ", 4)).isEqualTo(3);
    assertThat(FOLDED.sourceEnd("--", 1)).isZero();
  }

  @Test
  void roundingDownLeavesOutWhatIsOnlyPartlyCovered() {
    assertThat(FOLDED.sourceEndDown("Maße", 3)).isEqualTo(2);
    assertThat(FOLDED.sourceEndDown("Maße", 4)).isEqualTo(3);
    assertThat(FOLDED.sourceEndDown("바다", 3)).isEqualTo(1);
    assertThat(FOLDED.sourceEndDown("e\u0301te\u0301", 1)).isEqualTo(2);
    assertThat(FOLDED.sourceEndDown("किताब", 1)).isEqualTo(1);
    assertThat(FOLDED.sourceEndDown(" a", 0)).isZero();
  }

  @Test
  void exactPositionsAreTheSameInKeyAndText() {
    assertThat(EXACT.sourceStart("🍋e\u0301", 1)).isEqualTo(1);
    assertThat(EXACT.sourceEnd("🍋e\u0301", 2)).isEqualTo(2);
    assertThat(EXACT.sourceEndDown("🍋e\u0301", 9)).isEqualTo(3);
  }

  @Test
  void positionsBracketTheKeyInRandomTexts() {
    Random random = new Random(3);
    for (int i = 0; i < 5_000; i++) {
      String text = AwkwardText.next(random, 7);
      String key = FOLDED.key(text);
      for (int position = 0; position <= key.codePointCount(0, key.length()); position++) {
        String head = cut(key, 0, position);
        String up = cut(text, 0, FOLDED.sourceEnd(text, position));
        String down = cut(text, 0, FOLDED.sourceEndDown(text, position));
        String rest = text.substring(cut(text, 0, FOLDED.sourceStart(text, position)).length());
        assertTrue(FOLDED.prefixKey(up).startsWith(head), text);
        assertTrue(head.startsWith(FOLDED.key(down)), text);
        assertTrue((FOLDED.fragmentKey(rest) + " ").contains(key.substring(head.length())), text);
      }
    }
  }

  @Test
  void theFastPathAgreesWithTheGeneralOne() {
    Random random = new Random(4);
    for (int i = 0; i < 3_000; i++) {
      StringBuilder simple = new StringBuilder();
      random.ints(random.nextInt(6), 0, 6).forEach(n -> simple.append("aŻя -\u00A0".charAt(n)));
      String text = simple.toString();
      if (FOLDED.key(text).isEmpty()) {
        continue;
      }
      // A leading space adds nothing to the key, and forces the general path.
      for (int position = 0; position <= text.length() + 1; position++) {
        assertEquals(
            FOLDED.sourceStart(" " + text, position) - 1, FOLDED.sourceStart(text, position), text);
        assertEquals(
            FOLDED.sourceEnd(" " + text, position) - 1, FOLDED.sourceEnd(text, position), text);
      }
    }
  }

  private static String highlight(String text, String typed) {
    String key = FOLDED.key(text);
    String part = FOLDED.prefixKey(typed);
    int start = key.codePointCount(0, key.indexOf(part));
    int end = start + part.codePointCount(0, part.length());
    return cut(text, FOLDED.sourceStart(text, start), FOLDED.sourceEnd(text, end));
  }

  private static String cut(String text, int start, int end) {
    return text.substring(text.offsetByCodePoints(0, start), text.offsetByCodePoints(0, end));
  }
}
