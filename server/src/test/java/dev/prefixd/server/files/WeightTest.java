package dev.prefixd.server.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.files.rows.Decimal;
import dev.prefixd.server.model.Entry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WeightTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "12|12",
        "+12|12",
        "−3|-3",
        "0.125|0.125",
        "0,125|0.125",
        ".5|0.5",
        "1e5|100000",
        "1,5E+3|1500",
        "1.234e2|123.4",
        "1234.567|1234.567",
        "1,234,567|1234567",
        "1.234.567|1234567",
        "1,234.5|1234.5",
        "1.234,5|1234.5",
        "1 234|1234",
        "1\u202F234,5|1234.5",
        "1'234.5|1234.5",
        "12,34,567|1234567",
        "１２|12",
        "－１５００．５|-1500.5",
        "12345678901234567890|1.2345678901234567E19"
      })
  void numbersAreReadAsPeopleWriteThem(String text, double value) throws IOException {
    assertThat(column(text).weights()).containsExactly(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "NaN",
        "Infinity",
        "1e999",
        "0x10",
        "5f",
        "5%",
        "$5",
        "n/a",
        "-",
        ".",
        "1,23,4",
        "1.2.3",
        "1 2",
        "1,234 567.5",
        "2024-01-02"
      })
  void anythingElseIsABadRow(String text) {
    column("1", text).isRefused("line 3, column weight: \"" + text + "\"", "--skip-bad-rows");
  }

  @Test
  void oneValueDecidesForTheWholeColumn() throws IOException {
    assertThat(column("1.234", "7", "2.5").weights()).containsExactly(1.234, 7.0, 2.5);
    assertThat(column("1.234", "7", "2,5").weights()).containsExactly(1234.0, 7.0, 2.5);
    assertThat(column("1.000.000", "1.234", "1,234").weights()).containsExactly(1e6, 1234.0, 1.234);
  }

  @Test
  void evidenceThatComesLateKeepsEveryRowInOrder() throws IOException {
    StringBuilder text = new StringBuilder("term;weight;id;tags\nfirst;1.234;x;a|b\n");
    List<Entry> expected = new ArrayList<>();
    expected.add(new Entry("first", "x", 1234, ByteString.EMPTY, List.of("a", "b"), List.of()));
    for (int i = 0; i < 30_000; i++) {
      text.append("row;").append(i).append(";;\n");
      expected.add(Entry.of("row", i));
    }
    text.append("proof;0,5;;\nlast;2.000;;\n");
    expected.addAll(List.of(Entry.of("proof", 0.5), Entry.of("last", 2000)));
    assertThat(Reading.of("standard input", text.toString()).entries()).isEqualTo(expected);
  }

  @Test
  void withoutEvidenceTheFlagDecides() throws IOException {
    column("7", "1.234").isRefused("line 3", "\"1.234\"", "--decimal");
    assertThat(column("1.234").with(r -> r.decimal = Decimal.COMMA).weights())
        .containsExactly(1234.0);
    assertThat(column("1.234").with(r -> r.decimal = Decimal.POINT).weights())
        .containsExactly(1.234);
  }

  @Test
  void contraryEvidenceIsNotARowToSkip() {
    column("2.5", "2,5").with(r -> r.skipBadRows = true).isRefused("line 3", "line 2", "--decimal");
  }

  private static Reading column(String... weights) {
    return Reading.of("a.tsv", "term\tweight\nx\t" + String.join("\nx\t", weights));
  }
}
