package dev.prefixd.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.testing.Jar.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
  @RegisterExtension final Shell shell = new Shell();

  @BeforeEach
  void loadCities() {
    shell.run("import", Shell.CITIES).succeeded();
  }

  @Test
  void everyRowOfTheExampleSurvives() throws IOException {
    assertThat(shell.entries("default"))
        .hasSize(Files.readAllLines(Path.of(Shell.CITIES)).size() - 1);
    assertThat(shell.lines("count springfield")).containsExactly("3");
    assertThat(shell.lines("count lodz --json")).containsExactly("{\"count\":1}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "search par|Paramaribo,Paris,Paris,Parma,Pärnu",
        "search par --descending --limit 2|Pärnu,Parma",
        "search par --start-at parm|Parma,Pärnu",
        "search porto --whole|Porto",
        "search --pattern b?r[ln]*|Berlin,Bern",
        "search p --tag IT|Palermo,Parma",
        "search par --any-tag IT --any-tag EE|Parma,Pärnu",
        "suggest par --limit 3|Paris,Paramaribo,Parma",
        "suggest pari --distinct|Paris",
        "suggest --fuzzy zurcih|Zürich",
        "suggest --whole --max-edits 1 berlim|Berlin",
        "suggest --pattern *burg?|",
        "suggest big|New York",
        "suggest p --tag FR|Paris",
        "prefixes-of yorkshire|York",
        "prefixes-of parisian --limit 1|Paris",
        "common-prefix spr|Springfield"
      })
  void queryFlagsReachTheServer(String command, String terms) {
    assertThat(shell.lines(command))
        .map(line -> line.split("\t", -1)[0])
        .containsExactly(terms == null ? new String[0] : terms.split(","));
  }

  @Test
  void pagesFollowOneAnother() {
    Result first = shell.run("search", "par", "--limit", "3", "--page").succeeded();
    String cursor = first.err().strip().replace("next page: ", "");
    Result rest = shell.run("search", "par", "--limit", "3", "--page", cursor).succeeded();
    assertThat(first.lines()).hasSize(3);
    assertThat((first.out() + rest.out()).lines()).isEqualTo(shell.lines("search par"));
    assertThat(rest.err()).isEmpty();
  }

  @Test
  void matchPositionsAreCodePoints() {
    shell.lines("put smile 1.5 --alias 😀😀x");
    assertThat(shell.lines("suggest 😀😀 --json"))
        .containsExactly(
            "{\"term\":\"smile\",\"weight\":1.5,\"aliases\":[\"😀😀x\"],\"edits\":0,"
                + "\"matched_alias\":\"😀😀x\",\"match_start\":0,\"match_end\":2,"
                + "\"highlights\":[{\"start\":0,\"end\":2}]}");
  }

  @Test
  void anEntryIsPutChangedAndDeleted() {
    assertThat(shell.lines("put Köln 1 --id DE")).containsExactly("created");
    assertThat(shell.lines("put Köln --weight 5 --id DE --tag a,b --tag c --payload x"))
        .containsExactly("replaced");
    assertThat(shell.lines("increment Köln -2.5 --id DE")).containsExactly("Köln\t2.5\tDE");
    assertThat(shell.lines("get Köln --id DE"))
        .containsExactly(
            "term\tKöln", "id\tDE", "weight\t2.5", "payload\tx", "tags\ta,b", "tags\tc");
    Shell.assertFailure(shell.run("get", "koln"), 1, "no entry", "\"Köln\" with id \"DE\"");
    assertThat(shell.lines("delete Köln")).containsExactly("deleted 0");
    assertThat(shell.lines("delete Köln --id DE")).containsExactly("deleted 1");
    assertThat(shell.lines("delete --prefix spring")).containsExactly("deleted 3");
    assertThat(shell.lines("delete --all")).containsExactly("deleted 77");
  }

  @Test
  void anIndexIsCreatedDescribedAndDeleted() {
    shell.lines("index create ids --matching EXACT --infix words");
    shell.lines("put a --index ids");
    assertThat(shell.lines("index list"))
        .map(line -> List.of(line.split(" +")).subList(0, 4).toString())
        .containsExactly(
            "[NAME, MATCHING, INFIX, ENTRIES]",
            "[default, folded, none, 80]",
            "[ids, exact, words, 1]");
    assertThat(shell.lines("index compact ids --json").get(0)).contains("\"pending_changes\":0");
    assertThat(shell.lines("index show --index ids --json").get(0)).contains("\"entry_count\":1");
    Shell.assertFailure(shell.run("index", "create", "ids"), 1, "ids");
    shell.lines("index delete ids");
    Shell.assertFailure(shell.run("index", "show", "ids"), 1, "ids");
  }
}
