package dev.prefixd.server.files.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.files.Reading;
import dev.prefixd.server.files.rows.FileFormat;
import dev.prefixd.server.model.Entry;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommentsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "# Fruit, one a line\n# as of May\n\nfig\nlime\n",
        "#####\n#\n#Made by a script\n# licence:\tnone, \"really\n#####\nfig\n#\n## Sour\nlime\n",
        "fig\n# sour\tones\nlime\n",
        "// Fruit\nfig\n// sour\nlime\n",
        ";;; Fruit\nfig\nlime\n"
      })
  void commentsAreNoTerms(String text) throws IOException {
    Reading reading = Reading.of("a.txt", text);
    assertThat(reading.terms()).containsExactly("fig", "lime");
    assertThat(reading.summary()).contains("--comments none");
  }

  @ParameterizedTest
  @ValueSource(strings = {"#love/#fun", "#/##ing/#1 fan", "#9 on the list/a", "a/% of all/-- b"})
  void hashtagsAndSymbolsAreTerms(String terms) throws IOException {
    assertThat(Reading.of("a.txt", terms.replace('/', '\n')).terms())
        .containsExactly(terms.split("/"));
  }

  @Test
  void theFlagSettlesWhatAMarkMeans() throws IOException {
    String text = "# tags of May\n#love\nplain\n";
    assertThat(Reading.of("a.txt", text).terms()).containsExactly("#love", "plain");
    assertThat(Reading.of("a.txt", text).with(r -> r.comments = "#").terms())
        .containsExactly("plain");
    assertThat(Reading.of("a.txt", text).with(r -> r.comments = "").terms()).hasSize(3);
    assertThat(Reading.of("a.txt", "# tags\n#c++\n#rock-n-roll\n").terms()).hasSize(2);
    Reading.of("a.txt", "#!note: my own list\n#!note:\nfig\nlime\n")
        .isRefused("--comments '#'", "--comments none");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# Fruit; sold, in May\nfig,5\n# sour, mostly\n# of limes,3\n",
        "# Fruit\n#kind\tsold\nfig\t5\n# of limes\t3\n",
        "# Fruit\n# name,count\nfig,5\n# sour\n# of limes,3\n",
        "name\tcount\nfig\t5\n# sour\n# of limes\t3\n"
      })
  void inATableARowThatFitsIsNoComment(String text) throws IOException {
    assertThat(Reading.of("a.txt", text).entries())
        .containsExactly(Entry.of("fig", 5), Entry.of("# of limes", 3));
  }

  @Test
  void aLicenceMayBeLongerThanTheSample() throws IOException {
    String text = "# some long words of a licence\n".repeat(9000) + "name;count\nfig;5\n";
    assertThat(Reading.of("a.txt", text).entries()).containsExactly(Entry.of("fig", 5));
  }

  @Test
  void aFrequencyListMayCountTheSignItself() throws IOException {
    assertThat(
            Reading.of("a.txt", "# counted in 2024\n# 120\nfig 5\n")
                .with(r -> r.format = FileFormat.FREQUENCIES)
                .entries())
        .isEqualTo(List.of(Entry.of("#", 120), Entry.of("fig", 5)));
  }
}
