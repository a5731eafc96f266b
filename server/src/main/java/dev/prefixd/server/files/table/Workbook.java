package dev.prefixd.server.files.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixd.server.files.input.FileBytes;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.Columns;
import dev.prefixd.server.files.rows.FileRows;
import dev.prefixd.server.files.rows.OpenFile;
import dev.prefixd.server.files.rows.ReadOptions;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * An .xlsx workbook, of which one sheet is read as a table. Rows are streamed, but the format keeps
 * all distinct text in one list, and that is held in memory.
 */
public final class Workbook implements OpenFile {
  private final ReadableWorkbook book;
  private final FileRows rows;

  public Workbook(FileBytes source, ReadOptions options) throws IOException {
    if (options.format() != null || options.rows() != null || options.separator() != null) {
      throw new IOException(
          "--format, --rows and --separator are for text, and this is a zip file");
    }
    book = open(source);
    try {
      Sheet sheet = choose(book, options.sheet());
      SheetLines lines = new SheetLines(sheet, options.skipLines());
      TableSample sample = lines.sample();
      String format = "XLSX, sheet " + CellText.quote(sheet.getName());
      rows = new TableRows(lines, format, sample, Header.of(sample, options), null, options);
    } catch (IOException e) {
      book.close();
      throw e;
    }
  }

  /** The library reports every fault of a file with an unchecked exception. */
  static IOException damaged(Exception cause) {
    return new IOException("the workbook is cut short or damaged; save it again, or as CSV", cause);
  }

  @Override
  public FileRows rows() {
    return rows;
  }

  @Override
  public void close() throws IOException {
    book.close();
  }

  /** A zip file's directory is at its end, so the stream is first copied to a temporary file. */
  private static ReadableWorkbook open(FileBytes source) throws IOException {
    File given = temporaryFile();
    File copy = temporaryFile();
    try {
      try (OutputStream out = Files.newOutputStream(given.toPath())) {
        source.transferTo(out);
      }
      String refusal = "this is a zip archive but no .xlsx workbook; unpack it, or export CSV";
      try (ZipFile zip = new ZipFile(given)) {
        ZipEntry main = zip.getEntry("xl/workbook.xml");
        byte[] start = main == null ? new byte[0] : zip.getInputStream(main).readNBytes(4096);
        if (new String(start, UTF_8).contains("purl.oclc.org/ooxml/spreadsheetml")) {
          refusal = "this is a Strict Open XML workbook; save it as an Excel workbook, or as CSV";
        } else if (main != null) {
          WorkbookCopy.write(zip, copy.toPath());
          return new ReadableWorkbook(
              copy, new ReadingOptions(zip.getEntry("xl/styles.xml") != null, false));
        }
      } catch (IOException | RuntimeException e) {
        throw damaged(e);
      }
      throw new IOException(refusal);
    } finally {
      // The open workbook outlives its name. Where a system forbids that, it goes at exit.
      List.of(given, copy).forEach(File::delete);
    }
  }

  private static File temporaryFile() throws IOException {
    File file = Files.createTempFile("prefixd", ".xlsx").toFile();
    file.deleteOnExit();
    return file;
  }

  private static Sheet choose(ReadableWorkbook book, @Nullable String choice) throws IOException {
    List<Sheet> sheets = book.getSheets().toList();
    if (choice != null) {
      int position = Columns.find(choice, names(sheets));
      if (position < 0) {
        throw new IOException(
            "--sheet %s names none of the sheets, which are %s"
                .formatted(CellText.quote(choice), CellText.list(names(sheets))));
      }
      return sheets.get(position);
    }
    List<Sheet> filled = new ArrayList<>();
    for (Sheet sheet : sheets) {
      if (sheet.getVisibility() == SheetVisibility.VISIBLE
          && new SheetLines(sheet, 0).next() != null) {
        filled.add(sheet);
      }
    }
    if (filled.size() > 1) {
      throw new IOException(
          "it has the sheets " + CellText.list(names(filled)) + "; choose one with --sheet");
    }
    if (filled.isEmpty()) {
      throw new IOException("it has no visible sheet with anything in it");
    }
    return filled.get(0);
  }

  private static List<String> names(List<Sheet> sheets) {
    return sheets.stream().map(Sheet::getName).toList();
  }
}
