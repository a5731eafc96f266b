package dev.prefixd.server.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.model.Entry;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WordListTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "word/name/term",
        "name, rank and serial number/apple/pear",
        "Paris, France/Rome, Italy/Title, The",
        "Title, The/Book, A",
        "\"quoted\"/\"open/5\" disk/a;b/a|b",
        "007/NULL/NaN/1e5/true/#tag/1,000",
        "[abc]/{x}/sep",
        "Apollo,13/moon/sun/star",
        "10,000 Maniacs/ABBA",
        "apple/Name, Title/pear"
      })
  void linesStayWhole(String terms) throws IOException {
    assertThat(Reading.of("a.txt", terms.replace('/', '\n')).terms())
        .containsExactly(terms.split("/"));
  }

  @Test
  void blankLinesAndPaddingAreDropped() throws IOException {
    assertThat(Reading.of("a", "\n  one\t\r\n \r\n\uFEFFtwo\u00A0\rthree\n\032").terms())
        .containsExactly("one", "two", "three");
  }

  @Test
  void aFrequencyListIsPointedOutAndReadWithItsFlag() throws IOException {
    for (String text : List.of("the 120\nnew york 7\n", "    120 the\n      7 new york\n")) {
      assertThat(Reading.of("a.txt", text).summary()).contains("--format frequencies");
      assertThat(Reading.of("a.txt", text).with(r -> r.format = Format.FREQUENCIES).entries())
          .containsExactly(Entry.of("the", 120), Entry.of("new york", 7));
    }
    Reading.of("a.txt", "a 1\nb 2\nc\n")
        .with(r -> r.format = Format.FREQUENCIES)
        .isRefused("line 3", "\"c\"", "number");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"May 5, 1821\nJuly 4, 1776", "1,000\n10,000", "10,000\nhello", "a,1\nb,2\nc\nd"})
  void whatMayBeAListOrATableIsRefused(String text) throws IOException {
    Reading.of("a.txt", text).isRefused("line 1", "--format words", "--format csv");
    assertThat(Reading.of("a.txt", text).with(r -> r.format = Format.WORDS).terms())
        .isEqualTo(text.lines().toList());
  }

  @Test
  void aWeightThatComesLateIsNotReadAsPartOfATerm() throws IOException {
    String text = "plain\n".repeat(40_000) + "heavy\t9\n";
    Reading.of("a.txt", text).isRefused("line 40001", "--format tsv");
    assertThat(Reading.of("a.tsv", text).entries()).endsWith(Entry.of("heavy", 9));
  }
}
