package dev.prefixd.server.files.lists;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.files.Reading;
import dev.prefixd.server.files.rows.FileFormat;
import dev.prefixd.server.files.rows.Thousands;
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
      assertThat(Reading.of("a.txt", text).with(r -> r.format = FileFormat.FREQUENCIES).entries())
          .containsExactly(Entry.of("the", 120), Entry.of("new york", 7));
    }
    Reading.of("a.txt", "a 1\nb 2\nc\n")
        .with(r -> r.format = FileFormat.FREQUENCIES)
        .isRefused("line 3", "\"c\"", "number");
  }

  @Test
  void aCountThatSpacesMaySplitNeedsEvidenceOrAFlag() throws IOException {
    String doubt = "fig 1 234\nlime 987\n";
    frequencies(doubt).isRefused("line 1", "1 234 or 234", "--thousands");
    assertThat(frequencies(doubt).with(r -> r.thousands = Thousands.SPACE).entries())
        .containsExactly(Entry.of("fig", 1234), Entry.of("lime", 987));
    assertThat(frequencies(doubt).with(r -> r.thousands = Thousands.NONE).entries())
        .startsWith(Entry.of("fig 1", 234));
    String far = doubt + "filler 1\n".repeat(150_000);
    assertThat(frequencies(far + "date 1 002 003\n").entries())
        .hasSize(150_003)
        .startsWith(Entry.of("fig", 1234))
        .endsWith(Entry.of("date", 1_002_003));
    assertThat(frequencies(doubt + "date 5000\n").terms()).startsWith("fig 1");
    assertThat(frequencies(doubt + "date 5\n".repeat(9)).terms()).startsWith("fig");
    assertThat(frequencies("fig\t1 234\n").terms()).containsExactly("fig");
    assertThat(frequencies("     12 404 page\n      3 ok\n").terms()).startsWith("404 page");
  }

  @Test
  void aHunspellDictionaryLosesItsCountAndFlags() throws IOException {
    String text = "5\n\tA licence\nfig/MS\nAC\\/DC/M\nlime\nice cream/S po:noun\nyam\tst:yam\n";
    assertThat(Reading.of("en.dic", text).terms())
        .containsExactly("fig", "AC/DC", "lime", "ice cream", "yam");
    assertThat(Reading.of("standard input", "2\nfig/S\nlime/S\n").terms())
        .containsExactly("fig", "lime");
    assertThat(Reading.of("own.dic", "and/or\nfig\n").terms()).containsExactly("and/or", "fig");
    assertThat(Reading.of("a.txt", "7\nand/or\nfig\n").terms()).hasSize(3);
  }

  private static Reading frequencies(String text) {
    return Reading.of("a.txt", text).with(r -> r.format = FileFormat.FREQUENCIES);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"May 5, 1821\nJuly 4, 1776", "1,000\n10,000", "10,000\nhello", "a,1\nb,2\nc\nd"})
  void whatMayBeAListOrATableIsRefused(String text) throws IOException {
    Reading.of("a.txt", text).isRefused("line 1", "--format words", "--format csv");
    assertThat(Reading.of("a.txt", text).with(r -> r.format = FileFormat.WORDS).terms())
        .isEqualTo(text.lines().toList());
  }

  @Test
  void aWeightThatComesLateIsNotReadAsPartOfATerm() throws IOException {
    String text = "plain\n".repeat(40_000) + "heavy\t9\n";
    Reading.of("a.txt", text).isRefused("line 40001", "--format tsv");
    assertThat(Reading.of("a.tsv", text).entries()).endsWith(Entry.of("heavy", 9));
  }
}
