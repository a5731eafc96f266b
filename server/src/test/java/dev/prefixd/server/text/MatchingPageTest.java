package dev.prefixd.server.text;

import static dev.prefixd.server.text.Folding.FOLDED;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The tables of examples in docs/reference/matching-rules.md are true. */
class MatchingPageTest {
  private static final String CELL = " `([^`]+)` \\|";

  @Test
  void termsHaveTheKeysShown() throws IOException {
    assertThat(rows("### Folding", CELL + CELL + "$"))
        .hasSizeGreaterThan(10)
        .allSatisfy(row -> assertThat(FOLDED.key(row.group(1))).isEqualTo(row.group(2)));
  }

  @Test
  void termsHaveTheWordsShown() throws IOException {
    assertThat(rows("### What a word is", CELL + CELL + "$"))
        .hasSizeGreaterThan(5)
        .allSatisfy(row -> assertThat(Folding.WORDS.key(row.group(1))).isEqualTo(row.group(2)));
  }

  @Test
  void matchesEndWhereShown() throws IOException {
    for (MatchResult row : rows("## Which match is reported", CELL + CELL + CELL)) {
      String term = row.group(1);
      String typed = FOLDED.prefixKey(row.group(2));
      assertThat(FOLDED.key(term)).startsWith(typed);
      assertThat(term.substring(0, FOLDED.sourceEnd(term, typed.length()))).isEqualTo(row.group(3));
    }
  }

  @Test
  void textsHaveTheWordsOfARelevanceIndexShown() throws IOException {
    for (MatchResult row : rows("relevance-rules.md", "## Words", CELL + CELL + "$")) {
      assertThat(new RelevanceText(row.group(1)).words())
          .map(RelevanceText.Word::text)
          .containsExactly(row.group(2).split(" ", -1));
    }
  }

  private static List<MatchResult> rows(String heading, String row) throws IOException {
    return rows("matching-rules.md", heading, row);
  }

  private static List<MatchResult> rows(String file, String heading, String row)
      throws IOException {
    String page = Files.readString(Path.of("..", "docs", "reference", file));
    int start = page.indexOf(heading);
    String section = page.substring(start, page.indexOf("\n#", start));
    List<MatchResult> rows =
        Pattern.compile(row, Pattern.MULTILINE).matcher(section).results().toList();
    assertThat(rows).isNotEmpty();
    return rows;
  }
}
