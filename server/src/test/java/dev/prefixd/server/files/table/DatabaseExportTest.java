package dev.prefixd.server.files.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.files.Reading;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.model.Entry;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What databases and shops write is read rightly, or refused by name. */
class DatabaseExportTest {
  @ParameterizedTest
  @ValueSource(strings = {"-1", "#1", "1.", "(1)", "+2"})
  void aCellThatResemblesAColumnsNumberIsNoHeading(String cell) throws IOException {
    for (String table : List.of(cell + ",fig,0\n7,oat,0\n", "5,fig,0\n7,oat," + cell + "\n")) {
      assertThat(
              Reading.of("a.csv", table)
                  .column(EntryField.ID, "1")
                  .column(EntryField.TERM, "2")
                  .column(EntryField.WEIGHT, "none")
                  .terms())
          .containsExactly("fig", "oat");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"Weight (kg)", "weight(g)", "Weight (lbs.)", "WEIGHT (in ounces)"})
  void aShippingWeightRanksOnlyIfAsked(String heading) throws IOException {
    String table = "Name," + heading + "\nSafe,80\n";
    Reading unasked = Reading.of("a.csv", table);

    assertThat(unasked.weights()).containsExactly(0.0);
    assertThat(unasked.summary()).contains("--weight could take it from \"" + heading);
    assertThat(Reading.of("a.csv", table).column(EntryField.WEIGHT, "weight").weights())
        .containsExactly(80.0);
    assertThat(Reading.of("a.jsonl", "{\"name\":\"Safe\",\"" + heading + "\":80}").weights())
        .containsExactly(0.0);
    assertThat(Reading.of("a.csv", "Name,Weight (0 to 9),Views\nSafe,8,3\n").weights())
        .containsExactly(8.0);
  }

  @Test
  void aDumpsNullIsEmptyUnlessQuoted() throws IOException {
    String table = "name,id,count,tags,aliases,payload\nfig,\\N,\\N,\\N,\\N,\\N\n\"\\N\",,,,,\n";

    assertThat(Reading.of("a.csv", table).entries())
        .containsExactly(Entry.of("fig", 0), Entry.of("\\N", 0));
    assertThat(Reading.of("a.tsv", "fig\t2\noat\t\\N\n").weights()).containsExactly(2.0, 0.0);
    Reading.of("a.csv", "name,count\n\\N,1\n").isRefused("line 2", "is empty");
  }

  @Test
  void postgresArraysAreLists() throws IOException {
    String table =
        "name\ttags\na\t{red,\"dark, \\\"blue\\\"\",NULL,\"NULL\"}\nb\t{}\nc\t\nd\t{x|y}\n";

    assertThat(Reading.of("a.tsv", table).entries())
        .map(Entry::tags)
        .containsExactly(
            List.of("red", "dark, \"blue\"", "NULL"), List.of(), List.of(), List.of("x|y"));
    Reading.of("a.tsv", "name\ttags\na\t{{1,2},{3,4}}\n").isRefused("line 2", "not a list");
    assertThat(Reading.of("a.tsv", "name\ttags\na\t{id}\nb\tplain\n").entries().get(0).tags())
        .containsExactly("{id}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        " title | hits\n-------+------\n fig   |    3\n(1 row)\n",
        " fruit\n-------\n fig\n",
        "+-------+\n| title |\n+-------+\n| fig   |\n+-------+\n",
        "title  hits\n-----  ----\nfig    3\n",
        "| title | hits |\n| :--- | ---: |\n| fig | 3 |\n",
        "┌───────┐\n│ title │\n│ varchar │\n├───────┤\n│ fig   │\n"
      })
  void aDrawnTableIsNamedWhateverTheFileIsCalled(String table) {
    Reading.of("a.txt", table).isRefused("table drawn", "CSV");
    Reading.of("a.csv", table).isRefused("table drawn", "CSV");
  }

  @Test
  void psqlsCountOfRowsIsNoTerm() {
    Reading.of("a.txt", "fruit\nfig\noat\n(2 rows)\n").isRefused("line 4", "psql", "CSV");
    Reading.of("a.txt", "title|hits\nfig|3\n(1 row)\n").isRefused("line 3", "psql --csv");
  }

  @Test
  void dumpsAreNamed() {
    Reading.of("-", "/* dump */\nINSERT INTO `t` (`a`) VALUES\n('fig');\n").isRefused("SQL", "CSV");
    Reading.of("a.sql", "-- A dump\n\nCOPY t (a, b) FROM stdin;\nfig\t1\n\\.\n").isRefused("SQL");
    Reading.of("a", "PAR1\025\004").isRefused("Parquet", "CSV");
    Reading.of("a.db", "SQLite format 3\0\0\0\1").isRefused("SQLite", "CSV");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"PAR1\nPAR2", "-\n--\n---\na", "INSERT INTO\nVALUES\nCREATE TABLE", "a\n(7 rows)"})
  void wordsThatResembleThoseStayWords(String list) throws IOException {
    assertThat(Reading.of("a.txt", list).with(r -> r.comments = "").terms())
        .isEqualTo(list.lines().toList());
  }
}
