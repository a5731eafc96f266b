package dev.prefixd.server.index.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.model.Infix;
import dev.prefixd.server.query.KeyText;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class InfixStartsTest {
  @Test
  void aWordFollowsSpacesOrPunctuation() {
    assertThat(laterWords("new york, ny")).containsExactly("york, ny", "ny");
    assertThat(laterWords("l'eau (d_e)")).containsExactly("eau (d_e)", "d_e)", "e)");
    assertThat(laterWords("a.b/c")).containsExactly("b/c", "c");
    assertThat(laterWords("#tag")).containsExactly("tag");
    assertThat(laterWords("東京・大阪、京都")).containsExactly("大阪、京都", "京都");
    assertThat(laterWords("A\tB—C\u00A0🍋")).containsExactly("B—C\u00A0🍋", "C\u00A0🍋", "🍋");
  }

  @Test
  void symbolsDigitsAndMarksSplitNothing() {
    assertThat(laterWords("c++17$x🍋y\0z")).isEmpty();
    assertThat(laterWords("‼\uFE0Fa")).containsExactly("a");
    assertThat(laterWords("end. ")).isEmpty();
    assertThat(laterWords("")).isEmpty();
  }

  @Test
  void aSubstringStartsAtEveryLaterCodePoint() {
    assertThat(suffixes(Infix.SUBSTRINGS, "é🍋 a")).containsExactly("🍋 a", " a", "a");
    assertThat(suffixes(Infix.NONE, "a b")).isEmpty();
  }

  private static List<String> laterWords(String key) {
    return suffixes(Infix.WORDS, key);
  }

  private static List<String> suffixes(Infix infix, String key) {
    byte[] text = KeyText.encode(key, 0);
    return Arrays.stream(InfixStarts.all(infix, text, text.length))
        .mapToObj(start -> KeyText.decode(text, start, text.length))
        .toList();
  }
}
