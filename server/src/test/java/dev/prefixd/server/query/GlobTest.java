package dev.prefixd.server.query;

import static dev.prefixd.server.text.Folding.EXACT;
import static dev.prefixd.server.text.Folding.FOLDED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.prefixd.server.query.Matcher.Verdict;
import dev.prefixd.server.text.Folding;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class GlobTest {
  @Test
  void wildcardsCoverTheWholeKeyInCodePoints() {
    assertThat(matching(EXACT, "c?t", "cat", "c🍋t", "c\0t", "ct", "cats", "Cat"))
        .containsExactly("cat", "c🍋t", "c\0t");
    assertThat(matching(EXACT, "a**b", "ab", "a\nb", "abb", "aba"))
        .containsExactly("ab", "a\nb", "abb");
  }

  @Test
  void classesListRangeAndExclude() {
    assertThat(matching(EXACT, "[xa-c🍊-🍋]", "x", "b", "🍋", "d", "B", "-"))
        .containsExactly("x", "b", "🍋");
    assertThat(matching(EXACT, "[!a-c][^x]", "dy", "by", "dx", "d")).containsExactly("dy");
    assertThat(matching(EXACT, "[-a][a-][*?[]", "--*", "aa[", "aab")).containsExactly("--*", "aa[");
  }

  @Test
  void aBackslashMakesAnyCharacterLiteral() {
    assertThat(matching(EXACT, "\\*\\?\\[\\\\\\a]", "*?[\\a]", "x?[\\a]"))
        .containsExactly("*?[\\a]");
    assertThat(matching(EXACT, "[\\!a\\-c\\]]", "!", "-", "]", "b")).containsExactly("!", "-", "]");
  }

  @Test
  void literalsAreFoldedLikeTerms() {
    assertThat(matching(FOLDED, " STRAßE - *e\u0301 ", "Strasse Café", "strassecafe"))
        .containsExactly("Strasse Café");
    assertThat(matching(FOLDED, "받*", "바다", "바나나")).containsExactly("바다");
    assertThat(matching(FOLDED, "a＊", "a*", "ab")).containsExactly("a*");
  }

  @Test
  void classMembersAreFoldedLikeTerms() {
    assertThat(matching(FOLDED, "[A-F]", "b", "É", "g")).containsExactly("b", "É");
    assertThat(matching(FOLDED, "[é][e\u0301]", "ee", "Éè", "ea")).containsExactly("ee", "Éè");
    assertThat(matching(FOLDED, "[А-И\u0306]", "Ж", "й", "к")).containsExactly("Ж", "й");
    assertThat(matching(FOLDED, "[и\u0306]", "й", "и")).containsExactly("й");
    assertThat(matching(FOLDED, "[!A-Z]", "a", "Ł", "1")).containsExactly("1");
    assertThat(matching(FOLDED, "a[-_]b", "a b", "a_b", "ab")).containsExactly("a b", "a_b");
    assertThat(matching(FOLDED, "[一-龥]", "水", "み")).containsExactly("水");
  }

  @Test
  void aMemberMayFoldToSeveralCodePoints() {
    assertThat(matching(FOLDED, "ma[ßt]e", "Maße", "masse", "mate", "mase"))
        .containsExactly("Maße", "masse", "mate");
    assertThat(matching(FOLDED, "[가나][방무]", "가방", "나무", "나비")).containsExactly("가방", "나무");
  }

  @Test
  void aTrailingStarSettlesEverythingBelow() {
    byte[] path = KeyText.encode("abc", 0);
    assertThat(Glob.parse("a?*", EXACT).matcher().advance(path, 0, 0, 1)).isEqualTo(Verdict.MAYBE);
    assertThat(Glob.parse("a?*", EXACT).matcher().advance(path, 0, 0, 2)).isEqualTo(Verdict.ALL);
    assertThat(Glob.parse("b*", EXACT).matcher().advance(path, 0, 0, 1)).isEqualTo(Verdict.NONE);
    assertThat(Glob.parse("**", EXACT).matcher().matchesEverything()).isTrue();
    assertThat(Glob.parse("*?", EXACT).matcher().matchesEverything()).isFalse();
  }

  @Test
  void aPatternThatDefeatsBacktrackingIsAnswered() {
    String many = "a".repeat(4095);
    assertThat(matching(EXACT, "*a".repeat(127) + "*b", many + "a", many + "b"))
        .containsExactly(many + "b");
  }

  @Test
  void aMalformedPatternNamesThePositionAndTheCause() {
    assertRefused(EXACT, "🍋[ab", "the [ at position 1 is never closed");
    assertRefused(EXACT, "[a-", "the [ at position 0 is never closed");
    assertRefused(EXACT, "ab\\", "the \\ at position 2 escapes nothing");
    assertRefused(EXACT, "[a\\", "the \\ at position 2 escapes nothing");
    assertRefused(EXACT, "a[]", "the class at position 1 is empty");
    assertRefused(EXACT, "[!]", "the class at position 0 is empty");
    assertRefused(EXACT, "[xf-a]", "the range f-a at position 2 runs backwards");
    assertRefused(FOLDED, "[!ß]", "the ß at position 2 folds to several code points");
    assertRefused(FOLDED, "[가-힣]", "the range 가-힣 at position 1 spans characters that fold");
    assertRefused(FOLDED, "[कि-ह]", "the range कि-ह at position 1 must run from one code point");
  }

  @Test
  void agreesWithRegularExpressions() {
    // Each piece as a pattern, as a regular expression over keys, and as a text that it matches.
    String[][] pieces = {
      {"a", "a", "a"},
      {"S", "s", "s"},
      {"🍋", "🍋", "🍋"},
      {"?", ".", "я"},
      {"[A-S]", "[a-s]", "e"},
      {"[!a]", "[^a]", "s"},
      {"[ßæa]", "(?:ss|ae|a)", "ae"},
      {"[ß]", "ss", "ss"},
      {"*", ".*", "as"}
    };
    Random random = new Random(5);
    int matches = 0;
    for (int round = 0; round < 1_500; round++) {
      // Every tenth pattern has more states than one long holds.
      int length = round % 10 == 0 ? 60 + random.nextInt(80) : 1 + random.nextInt(6);
      StringBuilder[] built = {new StringBuilder(), new StringBuilder(), new StringBuilder()};
      for (int i = 0; i < length; i++) {
        String[] piece = pieces[random.nextInt(pieces.length - (length > 6 && i % 20 > 0 ? 1 : 0))];
        Arrays.setAll(built, part -> built[part].append(piece[part]));
      }
      Matcher matcher = Glob.parse(built[0].toString(), FOLDED).matcher();
      Pattern regex = Pattern.compile(built[1].toString());
      for (int changes = 0; changes < 4; changes++) {
        String key = built[2].toString();
        boolean expected = regex.matcher(key).matches();
        assertEquals(expected, matches(matcher, key), built[0] + " on " + key);
        matches += expected ? 1 : 0;
        int at = key.offsetByCodePoints(0, random.nextInt(key.codePointCount(0, key.length())));
        built[2].insert(at, "ase".charAt(random.nextInt(3)));
      }
    }
    assertThat(matches).isBetween(1_600, 5_000);
  }

  static boolean matches(Matcher matcher, String key) {
    byte[] text = KeyText.encode(key, 1);
    return matcher.matchEnd(text, 0, text.length - 1) >= 0;
  }

  private static List<String> matching(Folding folding, String pattern, String... terms) {
    Matcher matcher = Glob.parse(pattern, folding).matcher();
    return Arrays.stream(terms).filter(term -> matches(matcher, folding.key(term))).toList();
  }

  private static void assertRefused(Folding folding, String pattern, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Glob.parse(pattern, folding))
        .withMessageStartingWith(message);
  }
}
