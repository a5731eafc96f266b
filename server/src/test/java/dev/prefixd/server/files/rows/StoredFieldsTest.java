package dev.prefixd.server.files.rows;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Collections2;
import dev.prefixd.server.files.Reading;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Location;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredFieldsTest {
  private static final String TABLE =
      "name,category,Price (EUR),latitude,longitude\nFig,fruit,1.50,1,2\nOat,,,,\n";

  @Test
  void nothingIsStoredWithoutAFlag() throws IOException {
    String json =
        "{\"name\":\"Fig\",\"fields\":{\"a\":1},\"location\":{\"latitude\":1,\"longitude\":2}}";

    assertThat(Reading.of("a.csv", TABLE).entries()).allMatch(entry -> entry.format() == 1);
    assertThat(Reading.of("a.jsonl", json).entries()).containsExactly(Entry.of("Fig", 0));
    assertThat(
            Reading.of("a.jsonl", "{\"term\":\"Fig\",\"fields\":[1],\"location\":{\"lat\":1}}")
                .entries())
        .containsExactly(Entry.of("Fig", 0));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anExportIsReadWholeInAnyOrderOfItsKeys(int rows) throws IOException {
    List<String> members =
        List.of(
            "\"term\":\"Fig\"",
            "\"weight\":2",
            "\"fields\":{\"name\":\"x\",\"count\":\"7\"}",
            "\"location\":{\"longitude\":2,\"latitude\":1}");
    Entry fig =
        Entry.of("Fig", 2).withFields(Map.of("name", "x", "count", "7"), new Location(1, 2));

    for (List<String> order : Collections2.permutations(members)) {
      String export = ("{" + String.join(",", order) + "}\n").repeat(rows);
      assertThat(Reading.of("standard input", export).entries()).hasSize(rows).containsOnly(fig);
    }
  }

  @Test
  void aNamedColumnKeepsItsOtherUseAndTheRestAreCalledAfterTheirHeadings() throws IOException {
    List<Entry> entries =
        located(storing(Reading.of("a.csv", TABLE), Map.of("kind", "category"), true)).entries();

    assertThat(entries)
        .map(Entry::fields)
        .containsExactly(Map.of("kind", "fruit", "Price_EUR", "1.50"), Map.of());
    assertThat(entries).map(Entry::location).containsExactly(new Location(1, 2), null);
    assertThat(entries.get(0).tags()).containsExactly("fruit");
  }

  @Test
  void jsonValuesOfEveryKindBecomeText() throws IOException {
    String json =
        """
        {"_score":3,"_source":{"name":"Fig","n":1.50,"colors":["red","green"],"box":{"w":1},"no":null}}
        {"_score":2,"_source":{"name":"Oat","late":true}}
        """;

    assertThat(storing(Reading.of("a.jsonl", json), Map.of(), true).entries())
        .map(Entry::fields)
        .containsExactly(
            Map.of("n", "1.50", "colors", "red, green", "box", "{\"w\":1}"),
            Map.of("late", "true"));
  }

  @Test
  void degreesTakeEitherDecimalMarkAndWaitWithTheirRow() throws IOException {
    String table = "name;count;latitude;longitude\nA;1.234;48,857;−2.350\nB;0,5;0;0\n";

    assertThat(located(Reading.of("a.csv", table)).entries())
        .containsExactly(
            Entry.of("A", 1234).withFields(Map.of(), new Location(48.857, -2.35)),
            Entry.of("B", 0.5).withFields(Map.of(), new Location(0, 0)));
  }

  @Test
  void aFaultNamesItsLineAndColumn() {
    located(Reading.of("a.csv", TABLE + "X,,,1,\n"))
        .isRefused("line 4, column longitude", "degrees");
    located(Reading.of("a.csv", TABLE + "X,,,91,0\n"))
        .isRefused("line 4, column latitude", "-90 to 90");
    storing(Reading.of("a.csv", "name,note\nX," + "n".repeat(4097)), Map.of(), true)
        .isRefused("line 2, column fields[note]", "4096");
    storing(Reading.of("a.csv", TABLE), Map.of("brand", "brand"), false)
        .isRefused("\"brand\" names none");
    storing(Reading.of("a.csv", "name,Größe\nX,1"), Map.of(), true)
        .isRefused("Größe", "NAME=COLUMN");
    storing(Reading.of("a.csv", "name,a b,a/b\nX,1,2"), Map.of(), true).isRefused("two columns");
    located(Reading.of("a.csv", "")).isRefused("it is empty");
  }

  private static Reading storing(Reading reading, Map<String, String> columns, boolean rest) {
    reading.fields = new StoredFields(columns, rest);
    return reading.column(EntryField.FIELDS, columns.values().toArray(String[]::new));
  }

  private static Reading located(Reading reading) {
    return reading
        .column(EntryField.LATITUDE, "latitude")
        .column(EntryField.LONGITUDE, "longitude");
  }
}
