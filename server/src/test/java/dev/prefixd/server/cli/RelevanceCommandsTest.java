package dev.prefixd.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The example's cities as a relevance index. */
class RelevanceCommandsTest {
  @RegisterExtension final Shell shell = new Shell();

  @BeforeEach
  void loadCities() {
    shell
        .run(
            "import",
            Shell.CITIES,
            "--search-fields=country,state",
            "--latitude=latitude",
            "--longitude=longitude")
        .succeeded();
  }

  /** An underscore stands for a space within the text. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "new_yrok_city_hall|New York|US-NY",
        "cordoba_spain|Córdoba|ES",
        "london_canada|London|CA-ON",
        "paris|Paris|FR",
        "paris_tx|Paris|US-TX",
        "portland_maine|Portland|US-ME",
        "springfield --near 39.8,-89.6|Springfield|US-IL",
        "paris --near 33.6,-95.5|Paris|US-TX",
        "athens --near 33.7,-84.4 --scale-km 500 --radius-km 200|Athens|US-GA"
      })
  void theCityComesFirst(String query, String term, String id) {
    String[] words = ("suggest " + query).split(" ");
    words[1] = words[1].replace('_', ' ');

    assertThat(shell.run(words).succeeded().lines().get(0)).startsWith(term + "\t").endsWith(id);
  }

  @Test
  void jsonSaysHowEachMatched() {
    assertThat(
            shell.run("suggest", "paris hotel tx", "--near=33.66,-95.56", "--json").lines().get(0))
        .contains(
            "\"score\":",
            "\"missing_words\":1",
            "\"distance_km\":0",
            "\"field_highlights\":{\"state\":[{\"start\":7,\"end\":9}]}");
    assertThat(shell.run("suggest", "paris hotel tx", "--all-words").succeeded().lines()).isEmpty();
  }

  @Test
  void optionsChangeOneAtATime(@TempDir Path folder) throws IOException {
    Path phrases = Files.writeString(folder.resolve("synonyms"), "usa, united states\n");

    assertThat(shell.run("index", "update", "--json", "--synonyms", phrases.toString()).out())
        .contains("\"search_fields\":[\"country\",\"state\"]", "united states");
    assertThat(shell.run("suggest", "athens usa").lines().get(0)).endsWith("US-GA");
    assertThat(shell.lines("index update --json --search-fields state").get(0))
        .contains("\"search_fields\":[\"state\"]", "united states");
    Shell.assertFailure(shell.run("index", "update", "--identity", "id"), 1, "id");
    assertThat(shell.lines("index update --json --matching words --no-synonyms").get(0))
        .doesNotContain("search_fields");
  }

  @Test
  void anImportThatLeavesOutASearchedFieldSaysSo() {
    assertThat(shell.run("import", Shell.CITIES, "--fields", "state").succeeded().err())
        .contains("fields that no row gave (country)");
  }
}
