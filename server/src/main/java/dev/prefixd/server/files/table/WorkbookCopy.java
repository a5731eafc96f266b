package dev.prefixd.server.files.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Scanner;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** Copies a workbook, respelling the valid cells that fastexcel fails on or misreads. */
final class WorkbookCopy {
  private static final String ROW_END = "row>";

  /** A date in ISO 8601 becomes that text. */
  private static final Pattern ISO_DATE = Pattern.compile("(<(?:\\w+:)?c\\s[^>]*?\\bt=\")d\"");

  /** Only text can be empty, so any other formula with an empty result has none. */
  private static final Pattern EMPTY_RESULT =
      Pattern.compile(
          "(<(?:\\w+:)?c\\b(?![^>]*t=\"str\")[^>]*+>\\s*+<(?:\\w+:)?f\\b[^>]*+>(?:[^<]*+</[^>]*f>)?)"
              + "\\s*+<(?:\\w+:)?v(?:\\s*+/>|></[^>]*+>)");

  private WorkbookCopy() {}

  static void write(ZipFile book, Path copy) throws IOException {
    try (var out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(copy)))) {
      out.setLevel(Deflater.BEST_SPEED);
      for (ZipEntry part : Collections.list(book.entries())) {
        out.putNextEntry(new ZipEntry(part.getName()));
        try (InputStream in = book.getInputStream(part)) {
          if (part.getName().startsWith("xl/worksheets/")) {
            respell(in, out);
          } else {
            in.transferTo(out);
          }
        }
      }
    }
  }

  /** Reads each byte as one character, so that all others pass unchanged. */
  private static void respell(InputStream sheet, OutputStream out) throws IOException {
    Scanner rows = new Scanner(sheet, ISO_8859_1).useDelimiter(ROW_END);
    while (rows.hasNext()) {
      String row = rows.next();
      row = row.contains("\"d\"") ? ISO_DATE.matcher(row).replaceAll("$1str\"") : row;
      row =
          row.contains("f>") || row.contains("f ")
              ? EMPTY_RESULT.matcher(row).replaceAll("$1")
              : row;
      out.write((rows.hasNext() ? row + ROW_END : row).getBytes(ISO_8859_1));
    }
    if (rows.ioException() != null) {
      throw rows.ioException();
    }
  }
}
