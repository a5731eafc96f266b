package dev.prefixd.server.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The flags of word indexes, rankings and boosts. */
class WordIndexCommandsTest {
  @RegisterExtension final Shell shell = new Shell();
  @TempDir Path folder;

  @BeforeEach
  void loadCities() {
    shell.run("import", Shell.CITIES, "--matching", "words").succeeded();
  }

  /** An underscore stands for a space within an argument. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "suggest york_new|New York",
        "suggest st_louis|St. Louis",
        "suggest sao_paolo --fuzzy|São Paulo",
        "suggest york|York,New York",
        "suggest york --ranking weight|New York,York",
        "suggest yor|New York,York",
        "suggest yor --ranking start-first|York,New York",
        "suggest yor --boost GB=100 --boost a=b=2|York,New York",
        "suggest yor --offset 1|York",
        "suggest yor --not-tag US|York",
        "search st --not-tag US|St. John's"
      })
  void queryFlagsReachTheServer(String command, String terms) {
    String[] words = command.split(" ");
    words[1] = words[1].replace('_', ' ');

    assertThat(shell.run(words).succeeded().lines())
        .map(line -> line.split("\t", -1)[0])
        .containsExactly(terms.split(","));
  }

  @Test
  void jsonHasEveryHighlight() {
    assertThat(shell.run("suggest", "yo ne", "--json").out())
        .contains("\"highlights\":[{\"start\":0,\"end\":2},{\"start\":4,\"end\":6}]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "suggest a --boost GB|TAG=FACTOR",
        "suggest a --boost GB=many|TAG=FACTOR",
        "suggest a --ranking best|exact-first",
        "index update|--matching",
        "index update --infix words|infix",
        "index update --synonyms a --no-synonyms|not both",
        "index create other --matching words --infix substrings|infix"
      })
  void aWrongCallIsExplained(String command, String message) {
    Shell.assertFailure(shell.run(command.split(" ")), 2, message);
  }

  @Test
  void synonymsAreSetShownAndRemoved() throws IOException {
    Path file = Files.writeString(folder.resolve("s"), "\uFEFF# Places\r\n\r\nst , saint,\r\n");

    shell.run("index", "update", "--synonyms", file.toString()).succeeded();

    assertThat(shell.run("suggest", "saint louis").out()).startsWith("St. Louis");
    assertThat(shell.lines("index show --json").get(0))
        .contains("\"matching\":\"words\"", "\"synonyms\":[[\"st\",\"saint\"]]");
    shell.lines("index update default --matching folded --infix words --no-synonyms");
    assertThat(shell.lines("index update --matching words --json").get(0))
        .contains("\"infix\":\"none\"", "\"entry_count\":80")
        .doesNotContain("synonyms");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "st saint|line 2: a group needs two words",
        "st => saint|line 2: synonyms work both ways",
        "ny, new york|line 2: a synonym must be one word",
        "café, coffee|is not UTF-8"
      })
  void aBadLineOfSynonymsIsNamed(String line, String message) throws IOException {
    Path file = Files.write(folder.resolve("s"), List.of("mt, mount", line), ISO_8859_1);

    Shell.assertFailure(shell.run("index", "update", "--synonyms", file.toString()), 1, message);
    assertThat(shell.client.defaultIndex().info().options().synonyms()).isEmpty();
  }
}
