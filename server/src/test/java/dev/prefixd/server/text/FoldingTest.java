package dev.prefixd.server.text;

import static dev.prefixd.server.text.Folding.EXACT;
import static dev.prefixd.server.text.Folding.FOLDED;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Each folding rule, by example. */
class FoldingTest {
  @Test
  void ignoresCase() {
    assertKey("istanbul", "İSTANBUL", "Istanbul", "ıstanbul", "I\u0307stanbul");
    assertKey("οδοσ", "ΟΔΟΣ", "οδός", "Ὁδός");
    assertKey("strasse", "Straße", "STRAẞE", "ſtraſſe");
    assertKey("москва", "МОСКВА");
    assertKey("երեւան", "ԵՐԵՒԱՆ", "Երևան");
    assertKey("თბილისი", "ᲗᲑᲘᲚᲘᲡᲘ");
    assertKey("𐐨", "𐐀");
    assertKey("dzep", "Ǆep", "ǅep", "ǆep");
  }

  @Test
  void ignoresWidthAndCompatibilityForms() {
    assertKey("office", "oﬃce", "ＯＦＦＩＣＥ", "𝐨𝐟𝐟𝐢𝐜𝐞", "ⓞⓕⓕⓘⓒⓔ");
    assertKey("ガイド", "ｶﾞｲﾄﾞ", "カ\u3099イト\u3099", "カ゛イト゛");
    assertKey("パン", "ﾊﾟﾝ", "ハ゜ン");
    assertKey("km2", "km²", "㎢");
    assertKey("سلام", "ﺳﻼﻡ");
  }

  @Test
  void dropsAccentsOnLatinAndGreekHoweverManyAreStacked() {
    assertKey("viet", "Việt", "Vie\u0323\u0302t", "Vie\u0302\u0323t", "Viê\u0323t");
    assertKey("zazolc gesla jazn", "Zażółć gęślą jaźń");
    assertKey("oyo", "Ọ\u0300yọ\u0301");
    assertKey("ts", "t\u0361s");
    assertKey("αθηναι", "Ἀθῆναι");
    assertKey("προιον", "προϊόν");
    assertKey("ωιδη", "ᾠδή", "ὨΙΔΉ");
  }

  @Test
  void dropsVowelPointsButNotHamza() {
    assertKey("שלום", "שָׁלוֹם", "\uFB2Aלום");
    assertKey("בראשית", "בְּרֵאשִׁ֖ית");
    assertKey("محمد", "مُحَمَّد", "محـــمد");
    assertKey("هذا", "هٰذَا");
    assertKey("أمل", "أَمَل", "ا\u0654مل", "ا\u064E\u0654مل");
    assertNotPrefix("ا", "أ", "إ", "آ");
    assertNotPrefix("و", "ؤ");
    assertNotPrefix("ي", "ئ");
  }

  @Test
  void readsYoAndStressedVowelsAsPlainButKeepsOtherCyrillicLetters() {
    assertKey("елка", "Ёлка", "е\u0308лка");
    assertKey("замок", "за\u0301мок", "замо\u0301к");
    assertKey("йод", "Йод", "и\u0306од");
    assertNotPrefix("и", "й", "и\u0306");
    assertNotPrefix("і", "ї");
    assertNotPrefix("у", "ў");
    assertNotPrefix("г", "ѓ", "ґ");
    assertNotPrefix("к", "ќ");
  }

  @Test
  void keepsMarksThatMakeAnotherLetter() {
    for (String word : List.of("किताब", "कुत्ता", "ไม้", "கொடி", "ភ្នំ", "ぱん", "≠")) {
      assertThat(FOLDED.key(word)).isEqualTo(word);
    }
    assertNotPrefix("は", "ば", "ぱ", "は\u3099");
    assertNotPrefix("ﾊ", "ﾊﾞ", "パ");
  }

  @Test
  void spellsStrokedLettersAndLigaturesInAscii() {
    assertKey("o l d d th ae oe i h", "ø ł đ ð þ æ œ ı ħ", "Ø Ł Đ Ð Þ Æ Œ I Ħ");
    assertKey("o ae ae", "Ǿ ǽ ǣ");
  }

  @Test
  void readsEveryApostropheAlike() {
    "'’‘‛`´ʼʻʹ′＇｀\u1FFD\u1FEF᾽׳՚Ꞌ".chars().forEach(c -> assertKey("o'k", "o" + (char) c + "k"));
  }

  @Test
  void readsASpacingAccentAsItsMarkAndNotAsASpace() {
    assertKey("uber", "u¨ber", "u˜ber", "u¯ber");
    assertThat(FOLDED.prefixKey("m¨")).isEqualTo("m");
    assertThat(FOLDED.key("¨")).isEqualTo("\u0308");
  }

  @Test
  void readsARunOfSpacesAndDashesAsOneSpace() {
    assertKey("a b", "a-b", "a – b", "a\t\r\nb", "a\u00A0b", "a\u3000b", "a−b", "a־b", " -a—b- ");
    assertKey("a b", "a \u200B b", "a\u2028b", "a\u0085b", "a‑b");
    assertKey("", "", " ", "---", "\u200B");
    assertKey("コーヒー", "ｺｰﾋｰ");
  }

  @Test
  void trimsEachKindOfKeyInItsOwnWay() {
    for (String word : List.of("Tea", "ßtea")) {
      String key = FOLDED.key(word);
      assertThat(FOLDED.key(" " + word + " - ")).isEqualTo(key);
      assertThat(FOLDED.prefixKey(" " + word + " - ")).isEqualTo(key + " ");
      assertThat(FOLDED.fragmentKey("  " + word + " - ")).isEqualTo(" " + key + " ");
    }
    assertThat(FOLDED.prefixKey(" - ")).isEmpty();
    assertThat(FOLDED.fragmentKey(" - ")).isEqualTo(" ");
  }

  @Test
  void splitsHangulIntoKeystrokes() {
    assertKey("ㄷㅏㄹㄱ", "닭", "\u1103\u1161\u11B0", "다ㄺ", "달ㄱ");
    assertKey("ㄱㅗㅐㄴ", "괜", "ㄱㅙㄴ");
    assertKey("ㄱㅅㄴㅈㄴㅎㄹㄱㄹㅁㄹㅂㄹㅅㄹㅌㄹㅍㄹㅎㅂㅅ", "ㄳㄵㄶㄺㄻㄼㄽㄾㄿㅀㅄ");
    assertKey("ㅗㅏㅗㅐㅗㅣㅜㅓㅜㅔㅜㅣㅡㅣ", "ㅘㅙㅚㅝㅞㅟㅢ");
    assertKey("ㄱㅏ", "\uFFA1\uFFC2");
    assertNotPrefix("ㄱ", "까");
    assertNotPrefix("가", "개");
  }

  @Test
  void everyStateOfAHangulInputMethodIsAPrefix() {
    assertTyping("달걀", "ㄷ", "다", "달", "닭", "달갸");
    assertTyping("과일", "ㄱ", "고", "과", "광", "과이");
    assertTyping("없어", "ㅇ", "어", "업", "없", "없ㅇ");
    assertTyping("의자", "으", "의", "읮");
    assertTyping("토끼", "토", "톢");
  }

  @Test
  void dropsInvisibleCharactersButNotNul() {
    assertKey("❤", "❤\uFE0F", "❤\uFE0E");
    assertKey("👩🚀", "👩\u200D🚀");
    assertKey("cooperate", "co\u00ADoperate", "\uFEFFco\u200Boperate");
    assertKey("a\0b$", "A\0B$");
    assertKey("👍🏽", "👍🏽");
  }

  @Test
  void returnsTheSameInstanceWhenNothingChanges() {
    for (String text : List.of("plain words", "молоко", "किताब", "🍋", "")) {
      assertThat(FOLDED.key(text)).isSameAs(text);
    }
    String untouched = " Ärger- ";
    assertThat(EXACT.key(untouched)).isSameAs(untouched);
    assertThat(EXACT.prefixKey(untouched)).isSameAs(untouched);
    assertThat(EXACT.fragmentKey(untouched)).isSameAs(untouched);
  }

  private static void assertKey(String key, String... texts) {
    for (String text : texts) {
      assertThat(FOLDED.key(text)).as(text).isEqualTo(key);
    }
  }

  private static void assertNotPrefix(String typed, String... terms) {
    for (String term : terms) {
      assertThat(FOLDED.key(term)).as(term).doesNotStartWith(FOLDED.prefixKey(typed));
    }
  }

  private static void assertTyping(String term, String... states) {
    for (String typed : states) {
      assertThat(FOLDED.key(term)).as(typed).startsWith(FOLDED.prefixKey(typed));
    }
  }
}
