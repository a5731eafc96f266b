package dev.prefixd.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Location;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeping entries by id, from the command line. */
class RecordCommandsTest {
  private static final String SHOP =
      "sku,name,count,tags,Unit price\n1,Kettle,5,acme|sale,20\n2,Table,3,acme,\n3,Lamp,1,zenit,9\n";

  @RegisterExtension final Shell shell = new Shell();

  @BeforeEach
  void loadShop() {
    shell.pipe(SHOP, "import", "-", "--key", "sku", "--fields", "*").succeeded();
  }

  @Test
  void anEntryIsFoundRenamedAndDeletedByItsId() {
    assertThat(shell.lines("increment --id 1 --delta 2")).containsExactly("Kettle\t7\t1");
    assertThat(shell.lines("put Pot --id 1 --keep-weights --field price=a=b --location -33.5,18"))
        .containsExactly("replaced");
    assertThat(shell.lines("get --id 1"))
        .containsExactly(
            "term\tPot",
            "id\t1",
            "weight\t7",
            "fields.price\ta=b",
            "location.latitude\t-33.5",
            "location.longitude\t18");
    assertThat(shell.lines("delete --id 1")).containsExactly("deleted 1");
    for (String command :
        new String[] {"get --id 1", "increment --id 1", "update --id 1 --delta 1"}) {
      Shell.assertFailure(shell.run(command.split(" ")), 1, "id \"1\"");
    }
    assertThat(shell.lines("index show --json").get(0))
        .contains("\"identity\":\"id\"", "\"entry_count\":2");
  }

  @Test
  void anUpdateChangesWhatItNames() {
    shell.lines(
        "update --id 1 --rename Pot --delta 1 --field color=red --add-tag new --remove-tag sale --add-alias Pan --payload x --location 1,2");
    Entry pot =
        Entry.of("Pot", 6)
            .withId("1")
            .withTags("acme", "new")
            .withPayload("x")
            .withField("color", "red");
    assertThat(shell.entries("default"))
        .contains(
            pot.withField("Unit_price", "20").withAliases("Pan").withLocation(new Location(1, 2)));

    shell.lines(
        "update --id 1 --weight 9 --remove-field Unit_price --remove-alias Pan --remove-location");
    assertThat(shell.entries("default")).contains(pot.withWeight(9));
  }

  @Test
  void aTenantIsCountedAndDeleted() {
    assertThat(shell.lines("count --tag acme")).containsExactly("2");
    assertThat(shell.lines("delete --tag acme --not-tag sale")).containsExactly("deleted 1");
    assertThat(shell.lines("delete --any-tag sale --any-tag none")).containsExactly("deleted 1");
    assertThat(shell.entries("default")).map(Entry::term).containsExactly("Lamp");
  }

  @Test
  void variablesMeantForOtherCommandsNeitherCountNorDelete() {
    shell.environment.putAll(Map.of("PREFIXD_TAG", "acme", "PREFIXD_ID", "1"));

    Shell.assertFailure(shell.run("delete"), 2, "exactly one");
    assertThat(shell.lines("count")).containsExactly("3");
  }

  @Test
  void aReloadKeepsWhatClicksHaveTaught() {
    shell.lines("increment --id 2 --delta 10");
    shell
        .pipe("sku,name,count\n2,Desk,3\n4,Rug,4\n", "import", "-", "--replace", "--keep-weights")
        .succeeded();

    assertThat(shell.lines("search")).containsExactly("Desk\t13\t2", "Rug\t4\t4");
    Shell.assertFailure(
        shell.pipe("sku,name\n5,Mat\n,Jug\n", "import", "-"), 1, "line 3, column sku", "is empty");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "get|give a TERM",
        "update --id 1|give a change",
        "update --id 1 --location 1,2 --remove-location|not both",
        "update --id 1 --location 91,0|latitude",
        "put a --id 9 --location 1|LATITUDE,LONGITUDE",
        "put a --id 9 --field é=1|fields",
        "delete --not-tag sale|needs --tag",
        "delete --tag sale --all|exactly one",
        "delete --tag sale --id 1|--id goes with",
        "import - --key a --id b|--key",
        "import - --latitude a|go together",
        "import - --fields 価格|NAME=COLUMN",
        "index update --identity term|term-and-id",
        "index update --search-fields brand|--matching relevance",
        "suggest a --radius-km 5|--near"
      })
  void aWrongCallIsExplained(String command, String message) {
    Shell.assertFailure(shell.run(command.split(" ")), 2, message);
  }
}
