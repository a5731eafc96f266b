package dev.prefixd.server.files.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.files.Reading;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.model.Entry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.VisibilityState;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookTest {
  @Test
  void aSheetIsATableWhoseNumbersAreNeverInDoubt() throws IOException {
    byte[] bytes =
        workbook(
            book -> {
              Worksheet sheet = book.newWorksheet("Products");
              row(sheet, 0, "Our range");
              row(sheet, 2, null, "SKU", "Product name", "Score");
              row(sheet, 3, null, 4006381333931L, " Teapot, blue ", 1.234, null, "a remark");
              row(sheet, 5, null, "007", "Mug", 0.1 + 0.2);
              row(sheet, 6, null, 501, "Tray");
              sheet.style(6, 1).format("00000").set();
              book.newWorksheet("Empty");
            });
    Reading reading = Reading.of("standard input", bytes);
    assertThat(reading.entries())
        .map(entry -> entry.id() + "/" + entry.term() + "/" + entry.weight())
        .containsExactly("4006381333931/Teapot, blue/1.234", "007/Mug/0.3", "00501/Tray/0.0");
    assertThat(reading.summary()).contains("XLSX, sheet \"Products\"", "header is on line 3");
  }

  @Test
  void cellsAreReadAsTheirOwnerSeesThem() throws IOException {
    byte[] bytes =
        workbook(
            book -> {
              Worksheet sheet = book.newWorksheet("A");
              row(sheet, 0, "term");
              row(sheet, 1, 1984.0);
              row(sheet, 2, "two_x000D_\nlines");
              sheet.value(3, 0, true);
              sheet.value(4, 0, LocalDate.of(2024, 2, 29));
              sheet.style(4, 0).format("d/m/yyyy").set();
              row(sheet, 5, 12);
              sheet.style(5, 0).format("0 \"days\";[Red]0").set();
            });
    assertThat(Reading.of("a.xlsx", bytes).terms())
        .containsExactly("1984", "two\r\nlines", "TRUE", "2024-02-29", "12");
  }

  @Test
  void rowsPastTheSampleAreRead() throws IOException {
    byte[] bytes =
        workbook(
            book -> {
              Worksheet sheet = book.newWorksheet("A");
              for (int i = 0; i < 2500; i++) {
                row(sheet, i, "item " + i, i);
              }
            });
    assertThat(Reading.of("a.xlsx", bytes).entries())
        .hasSize(2500)
        .endsWith(Entry.of("item 2499", 2499));
  }

  @Test
  void theFlagChoosesAmongSheets() throws IOException {
    byte[] bytes =
        workbook(
            book -> {
              row(book.newWorksheet("Tea"), 0, "Assam", 1);
              row(book.newWorksheet("Coffee"), 0, "Java", 2);
              Worksheet hidden = book.newWorksheet("Lists");
              row(hidden, 0, "x");
              hidden.setVisibilityState(VisibilityState.HIDDEN);
            });
    Reading.of("a.xlsx", bytes).isRefused("\"Tea\", \"Coffee\";", "--sheet");
    assertThat(Reading.of("a.xlsx", bytes).with(r -> r.sheet = "coffee").terms())
        .containsExactly("Java");
    assertThat(Reading.of("a.xlsx", bytes).with(r -> r.sheet = "1").terms())
        .containsExactly("Assam");
    Reading.of("a.xlsx", bytes).with(r -> r.sheet = "Milk").isRefused("\"Milk\"", "\"Tea\"");
  }

  @Test
  void aFormulaWithNoResultIsABadRowOnlyWhereItIsUsed() throws IOException {
    byte[] bytes =
        workbook(
            book -> {
              Worksheet sheet = book.newWorksheet("A");
              row(sheet, 0, "name", "count");
              row(sheet, 1, "fig");
              sheet.formula(1, 1, "1+2");
            });
    Reading.of("a.xlsx", bytes).isRefused("line 2, column count", "formula");
    assertThat(Reading.of("a.xlsx", bytes).column(EntryField.WEIGHT, "none").terms())
        .containsExactly("fig");
  }

  @ParameterizedTest
  @ValueSource(strings = {"<f>1+2</f><v/>", "<f>1+2</f><v></v>", "<f>1+2</f>\n <v />"})
  void anEmptyResultIsNoneUnlessItIsText(String formula) throws IOException {
    Reading.of("a.xlsx", withCell("<c r=\"B2\">" + formula + "</c>"))
        .isRefused("line 2, column count", "formula");
    assertThat(
            Reading.of("a.xlsx", withCell("<c r=\"B2\" t=\"str\">" + formula + "</c>")).entries())
        .containsExactly(Entry.of("fig", 0));
  }

  @Test
  void anIsoDateIsItsTextAndOtherTextIsLeftAlone() throws IOException {
    String date = "<c r=\"B2\" t=\"d\"><v>2023-11-05</v></c>";
    String text = "<c r=\"B2\" t=\"inlineStr\"><is><t>é t=\"d\" narrow></t></is></c>";

    assertThat(Reading.of("a.xlsx", withCell(date)).column(EntryField.TERM, "count").terms())
        .containsExactly("2023-11-05");
    assertThat(Reading.of("a.xlsx", withCell(text)).column(EntryField.TERM, "count").terms())
        .containsExactly("é t=\"d\" narrow>");
  }

  @Test
  void aBuiltInEastAsianDateIsADate() throws IOException {
    byte[] dated =
        edit(
            withCell("<c r=\"B2\" s=\"0\"><v>45235</v></c>"),
            "styles.xml",
            "<xf numFmtId=\"0\"",
            "<xf numFmtId=\"31\"");

    assertThat(Reading.of("a.xlsx", dated).column(EntryField.TERM, "count").terms())
        .containsExactly("2023-11-05");
  }

  @Test
  void aStrictWorkbookIsNamed() throws IOException {
    byte[] strict =
        edit(
            withCell(""),
            "workbook.xml",
            "schemas.openxmlformats.org/spreadsheetml/2006",
            "purl.oclc.org/ooxml/spreadsheetml");

    Reading.of("a.xlsx", strict).isRefused("Strict", "CSV");
  }

  @Test
  void otherArchivesAndDamageAreNamed() throws IOException {
    byte[] bytes = workbook(book -> row(book.newWorksheet("A"), 0, "fig", 1));
    Reading.of("a.xlsx", Arrays.copyOf(bytes, bytes.length / 2)).isRefused("damaged");
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(archive)) {
      zip.putNextEntry(new ZipEntry("words.txt"));
    }
    Reading.of("a.zip", archive.toByteArray()).isRefused("zip archive", "unpack");
  }

  /** A table of "name" and "count" with one row, "fig", whose second cell is this XML. */
  private static byte[] withCell(String xml) throws IOException {
    byte[] plain =
        workbook(
            book -> {
              Worksheet sheet = book.newWorksheet("A");
              row(sheet, 0, "name", "count");
              row(sheet, 1, "fig", 1);
            });
    return edit(plain, "sheet1.xml", "<c r=\"B2\".*?</c>", xml);
  }

  private static byte[] edit(byte[] book, String part, String regex, String replacement)
      throws IOException {
    ByteArrayOutputStream edited = new ByteArrayOutputStream();
    Path file = Files.write(Files.createTempFile("book", ".xlsx"), book);
    try (ZipFile in = new ZipFile(file.toFile());
        ZipOutputStream out = new ZipOutputStream(edited)) {
      for (ZipEntry entry : Collections.list(in.entries())) {
        String xml = new String(in.getInputStream(entry).readAllBytes(), UTF_8);
        out.putNextEntry(new ZipEntry(entry.getName()));
        out.write(
            (entry.getName().endsWith(part) ? xml.replaceAll(regex, replacement) : xml)
                .getBytes(UTF_8));
      }
    } finally {
      Files.delete(file);
    }
    return edited.toByteArray();
  }

  private static byte[] workbook(Consumer<Workbook> fill) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", null)) {
      fill.accept(book);
    }
    return bytes.toByteArray();
  }

  private static void row(Worksheet sheet, int row, Object... cells) {
    for (int i = 0; i < cells.length; i++) {
      if (cells[i] instanceof Number number) {
        sheet.value(row, i, number);
      } else if (cells[i] instanceof String text) {
        sheet.value(row, i, text);
      }
    }
  }
}
