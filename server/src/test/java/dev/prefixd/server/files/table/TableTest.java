package dev.prefixd.server.files.table;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.files.Reading;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.model.Entry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "term,weight\nNew York,1234.5\n007,2\n",
        "New York,1234.5\n007,2",
        "New York\t1234.5\n007\t2\n",
        "New York;1234,5\n007;2\n",
        "New York|1234.5\n007|2\n",
        " NAME , Score \nNew York , 1234.5\n007 , 2\n",
        "Population (2020);City_Name\n1.234,5;New York\n2;007\n",
        "word,count\n\"New York\", \"1,234.5\"\n=\"007\",2\n",
        "sep=;\nname;count\nNew York;1 234,5\n007;2\n",
        "\"sep=:\"\r\nNew York:1234.5\r\n007:2\r\n",
        "Our cities\n\nterm,weight\nNew York,1234.5\n007,2\n",
        "Cities, by size;;\nAs of;May;\n;;\nterm;weight;note\nNew York;1234,5;\n;;\n007;2;x\n",
        "Cities\nterm\tweight\n\nNew York\t1234.5\t\n\t\n007\t2\t\n",
        ",name,count\n0,New York,1234.5\n1,007,2\n",
        "Stadt,population\nNew York,1234.5\n007,2\n",
        "term,weight\nNew York,1234.5\n\uFEFFterm,weight\n007,2\n"
      })
  void aTableAsPeopleSaveItGivesTheSameEntries(String text) throws IOException {
    for (String name : List.of("a.csv", "A.TSV", "a.txt", "standard input")) {
      assertThat(Reading.of(name, text).entries())
          .as(name)
          .containsExactly(Entry.of("New York", 1234.5), Entry.of("007", 2));
    }
  }

  @Test
  void randomCellsSurviveQuoting() throws IOException {
    Random random = new Random(1);
    String[] pieces = {"a", "é", "😀", ",", ";", "\t", "\"", " ", "1", "NULL", "|"};
    for (String separator : List.of(",", ";", "\t")) {
      List<Entry> entries = new ArrayList<>();
      StringBuilder text = new StringBuilder("term" + separator + "weight\r\n");
      for (int i = 0; i < 10_000; i++) {
        StringBuilder term = new StringBuilder("x");
        random.ints(6, 0, pieces.length).forEach(piece -> term.append(pieces[piece]));
        entries.add(Entry.of(term.toString(), i));
        text.append('"').append(term.toString().replace("\"", "\"\"")).append('"');
        text.append(separator).append(i).append("\r\n");
      }
      assertThat(Reading.of("a.csv", text.toString()).entries()).isEqualTo(entries);
    }
  }

  @Test
  void everyFieldIsFoundByItsHeading() throws IOException {
    Reading reading =
        Reading.of(
            "a.csv",
            "Aliases,ID,lat,Tags,Payload,Name,Score\n\"D.C., the|DC\",07,1.5,a;b,\"x\r\ny\",NaN,\n");
    assertThat(reading.entries())
        .containsExactly(
            new Entry(
                "NaN",
                "07",
                0,
                ByteString.copyFromUtf8("x\r\ny"),
                List.of("a", "b"),
                List.of("D.C., the", "DC")));
    assertThat(reading.summary()).contains("1 row", "term = Name", "ignored: \"lat\"");
  }

  @Test
  void flagsChooseColumnsByNameOrNumber() throws IOException {
    Entry bern = new Entry("Bern", "", 9, ByteString.EMPTY, List.of("CH", "BE"), List.of());
    assertThat(
            Reading.of("a.txt", "id,Ort,Land,Kanton,2020\n1,Bern,CH,BE,9\n")
                .column(EntryField.TERM, "ort")
                .column(EntryField.WEIGHT, "2020")
                .column(EntryField.ID, "none")
                .column(EntryField.TAGS, "Land", "4")
                .entries())
        .containsExactly(bern);
    assertThat(
            Reading.of("a.csv", "1,Bern,CH,BE,9\n")
                .column(EntryField.TERM, "2")
                .column(EntryField.WEIGHT, "5")
                .column(EntryField.TAGS, "3", "4")
                .entries())
        .containsExactly(bern);
    Reading.of("a.csv", "name,count\na,1\n")
        .column(EntryField.WEIGHT, "size")
        .isRefused("--weight \"size\"", "\"name\", \"count\"");
  }

  @Test
  void numbersBesideTextAreNotTheTerms() throws IOException {
    for (String header : List.of("Country,Value", "text,value")) {
      assertThat(Reading.of("a.csv", header + "\nPeru,34\n").entries())
          .containsExactly(Entry.of("Peru", 34));
    }
    assertThat(Reading.of("a.csv", "text,label\ngood,1\n").terms()).containsExactly("good");
    Reading.of("a.csv", "Country,Year,Value\nPeru,2020,34\n").isRefused("--term");
    Reading.of("a.csv", "Item,Colour\n1,red\n").isRefused("--term");
    assertThat(Reading.of("a.csv", "value,count\n10115,3\n").terms()).containsExactly("10115");
  }

  @Test
  void textThatNobodyChoseIsNotTheWeight() throws IOException {
    String text = "41;first letter;upper\n42;second letter;upper\n";
    assertThat(
            Reading.of("a.txt", text)
                .column(EntryField.TERM, "2")
                .column(EntryField.ID, "1")
                .weights())
        .containsExactly(0.0, 0.0);
    Reading.of("a.tsv", "PE\tPeru\n").with(r -> r.skipBadRows = true).isRefused("--term");
    assertThat(Reading.of("a.csv", "Stadt;Land\nBern;CH\n").with(r -> r.header = true).entries())
        .containsExactly(Entry.of("Bern", 0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"# remark\t\t\n", "a remark\n", "name\tcount\n"})
  void aHeaderThatTheFlagsNameIsFoundAtAnyDepth(String above) throws IOException {
    assertThat(
            Reading.of("a.tsv", above.repeat(200) + "#Code\tLand\tFolk\nPE\tPeru\t34\n")
                .column(EntryField.TERM, "Land")
                .column(EntryField.WEIGHT, "Folk")
                .entries())
        .containsExactly(Entry.of("Peru", 34));
  }

  @Test
  void aStraySemicolonDoesNotUnseatCommasBetweenAliases() throws IOException {
    String text = "term\taliases\n" + "a\tx,y\n".repeat(50) + "b\tp;q,r\n";
    assertThat(Reading.of("a.tsv", text).entries())
        .map(Entry::aliases)
        .containsOnly(List.of("x", "y"), List.of("p;q", "r"));
  }

  @Test
  void aTermThatIsAlsoAHeadingStaysATerm() throws IOException {
    assertThat(Reading.of("a.tsv", "word\t5\nname\t3\ncount\t2\n").terms())
        .containsExactly("word", "name", "count");
    assertThat(Reading.of("a.csv", "apple\nname\nzoo\n").terms())
        .containsExactly("apple", "name", "zoo");
    assertThat(Reading.of("a.csv", "name\n\"Smith, J\"\n").terms()).containsExactly("Smith, J");
  }

  @Test
  void doubtsAboutTheHeaderNameTheirFlag() throws IOException {
    String german = "Stadt;Einwohner\nBern;9\n";
    Reading.of("a.csv", german).isRefused("line 1", "Einwohner", "--term", "--header");
    assertThat(Reading.of("a.csv", german).with(r -> r.header = true).entries())
        .containsExactly(Entry.of("Bern", 9));
    Reading.of("a.csv", "name,count,score\na,1,2\n").isRefused("\"count\", \"score\"", "--weight");
    Reading.of("a.csv", "x,y,count\na,b,2\n").isRefused("--term");
    Reading.of("a.csv", "apple,1\nterm,weight\nzoo,2\n").isRefused("line 1", "--skip-lines 1");
    String titled = "Report\n\nBern\t9\nChur\t3\n";
    Reading.of("a.tsv", titled).isRefused("\"Report\"", "--skip-lines 2");
    assertThat(Reading.of("a.tsv", titled).with(r -> r.skipLines = 2).terms())
        .containsExactly("Bern", "Chur");
  }

  @Test
  void whatIsReadButOddIsPointedOut() throws IOException {
    assertThat(Reading.of("a.csv", "name,size\na,1\n").summary()).contains("--weight", "\"size\"");
    assertThat(Reading.of("a.tsv", "a\t1\nb 2\nc\t3\n").summary()).contains("line 2", "\"b 2\"");
    assertThat(Reading.of("a.tsv", "a\t1\tx\n").summary()).contains("after the second");
    assertThat(Reading.of("a.csv", "a,1\nTotal,1\n").summary()).contains("\"Total\"");
  }

  @Test
  void aSeparatorOutsideQuotesNeverShiftsCells() {
    Reading.of("a.csv", "a,1\nb,2,100,000\n").isRefused("line 2", "\"2,100\"", "quotes");
    Reading.of("a.csv", "name,count,note\na,1,\nb,2,500,\n").isRefused("line 3", "\"2,500\"");
    Reading.of("a.csv", "name,id\nSmith, J,7\n").isRefused("line 2, column 3", "\"7\"");
    Reading.of("a.csv", "name,count\na,1\nb;2\n").isRefused("line 3", "another separator");
  }

  @Test
  void quotesInTsvAreTextUnlessTheyWrapCells() throws IOException {
    for (String terms : List.of("\"/a", "\"Weird Al\" Y/b", "\"open/shut\"")) {
      assertThat(Reading.of("a.tsv", terms.replace("/", "\t1\n") + "\t2\n").terms())
          .containsExactly(terms.split("/"));
    }
    assertThat(Reading.of("a.tsv", "\"5\"\" disk\"\t1\n").terms()).containsExactly("5\" disk");
  }

  @Test
  void anOpenQuoteNeverSwallowsRows() throws IOException {
    Reading.of("a.csv", "name,count\na,1\n\"b,2\nc,3\n").isRefused("line 3", "never closed");
    String late = "plain\t1\n".repeat(30_000) + "\"open\t2\nshut\"\t3\n";
    Reading.of("a.tsv", late).isRefused("line 30001", "--no-quotes");
    assertThat(Reading.of("a.tsv", late).with(r -> r.quotes = false).terms())
        .endsWith("\"open", "shut\"");
  }

  @Test
  void aListColumnHasOneSeparator() throws IOException {
    String text =
        "term,aliases\na,\"x, y\"\nb,p|q\nc,\"[\"\"m|n\"\"]\"\nd,\"['r', \"\"s's\"\"]\"\n";
    assertThat(Reading.of("a.csv", text).entries())
        .map(Entry::aliases)
        .containsExactly(List.of("x, y"), List.of("p", "q"), List.of("m|n"), List.of("r", "s's"));
    String late = "term,aliases\na,\"x, y\"\n" + "plain,z\n".repeat(30_000) + "b,p|q\n";
    Reading.of("a.csv", late).isRefused("line 30003", "--list-separator");
    assertThat(
            Reading.of("a.csv", late).with(r -> r.listSeparator = "|").entries().get(0).aliases())
        .containsExactly("x, y");
  }

  @Test
  void badRowsStopTheReadOrAreEachReported() throws IOException {
    String text = "Title\nname,count\n\"a\nb\",1\nc,many\n,3\nd,4\n";
    Reading.of("a.csv", text).isRefused("line 5, column count: \"many\"", "--skip-bad-rows");
    Reading skipping = Reading.of("a.csv", text).with(r -> r.skipBadRows = true);
    assertThat(skipping.terms()).containsExactly("a\nb", "d");
    assertThat(skipping.skipped)
        .satisfiesExactly(
            first -> assertThat(first).contains("line 5, column count"),
            second -> assertThat(second).contains("line 6, column name"));
    assertThat(skipping.summary()).contains("2 rows", "2 bad rows");
  }
}
