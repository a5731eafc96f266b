package dev.prefixd.server.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          St. Louis|st louis
          "  (Wi-Fi)  "|wi fi
          c++ and F#!|c++ and f#
          c++11 #tag a+b|c 11 tag a b
          Miller’s l'Horloge d'Souza 's|millers l horloge d souza s
          Nuts & Bolts Q&A|nuts and bolts q a
          &|and
          🔥deals👩‍👧🇫🇷🇩🇪x|🔥 deals 👩👧 🇫🇷 🇩🇪 x
          Lego® ©2020|lego 2020
          トマト ｶﾞｽ|とまと がす
          ٤٥ ४५ ４５|45 45 45
          أإآٱ ة ى ی ک|اااا ه ي ي ك
          किताब|किताब
          ½|1 2
          ...|""
          """)
  void aKeyIsTheWordsWithASpaceBetween(String text, String key) {
    assertThat(Folding.WORDS.key(text)).isEqualTo(key);
    assertThat(new WordText(text).key()).isEqualTo(key);
  }

  @ParameterizedTest
  @CsvSource({
    "parseInvoice, /parse/invoice",
    "XMLParser NASA, /xml/parser /nasa",
    "mp3player, /mp/3/player",
    "东京tower, /东/京/tower",
    "ปูนา, /ปู/น/า",
    "McDonald's 90's, /mc/donalds /90s"
  })
  void aPartStartsAtAHumpADigitOrAnUnspacedCharacter(String source, String parts) {
    WordText text = new WordText(source);
    StringBuilder marked = new StringBuilder();
    for (int at = 0; at < text.length(); at++) {
      marked.append(text.startsPart(at) ? "/" : "").appendCodePoint(text.codePointAt(at));
    }
    assertThat(marked.toString()).isEqualTo(parts);
  }

  @Test
  void onlyWhiteSpaceSaysThatAWordHasEnded() {
    assertThat(Folding.WORDS.prefixKey("St. ")).isEqualTo("st ");
    assertThat(Folding.WORDS.prefixKey("st\u3000")).isEqualTo("st ");
    assertThat(Folding.WORDS.prefixKey("st.")).isEqualTo("st");
    assertThat(Folding.WORDS.prefixKey(". ")).isEmpty();
  }

  @Test
  void thePlainKeyIsWhatTheFullAnalysisGives() {
    Random random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      String text =
          new String(random.ints(6, 0, 4).map("a1  "::charAt).toArray(), 0, random.nextInt(7));
      assertThat(Folding.WORDS.key(text)).isEqualTo(new WordText(text).key());
    }
  }

  @Test
  void accentsAreComparedLetterByLetter() {
    assertThat(Accents.areIn("sao 바다 ß")).isFalse();
    assertThat(Accents.areIn("Łodz")).isTrue();
    assertThat(Accents.areSame("BẠN", "ba\u0323n")).isTrue();
    assertThat(Accents.areSame("résume", "resumé")).isFalse();
  }
}
