package dev.prefixd.server.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.prefixd.server.files.rows.Decimal;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.files.rows.FileFormat;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.rows.ReadReport;
import dev.prefixd.server.files.rows.StoredFields;
import dev.prefixd.server.files.rows.Thousands;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Reads a file that a test spells out, with the flags that it sets. */
public final class Reading {
  public final List<String> skipped = new ArrayList<>();
  final Map<EntryField, List<String>> columns = new EnumMap<>(EntryField.class);
  public FileFormat format;
  public Charset encoding;
  Character separator;
  Decimal decimal;
  public Thousands thousands;
  public String rows;
  public String sheet;
  public String comments;
  public Boolean header;
  public Boolean quotes;
  public String listSeparator;
  public int skipLines;
  public boolean skipBadRows;
  public StoredFields fields = StoredFields.NONE;
  IndexOptions target = IndexOptions.DEFAULT;
  public ReadReport report;

  private final String name;
  private final InputStream in;

  private Reading(String name, InputStream in) {
    this.name = name;
    this.in = in;
  }

  public static Reading of(String name, String text) {
    return of(name, text.getBytes(UTF_8));
  }

  public static Reading of(String name, byte[] bytes) {
    return of(name, new ByteArrayInputStream(bytes));
  }

  public static Reading of(String name, InputStream in) {
    return new Reading(name, in);
  }

  public Reading with(Consumer<Reading> flags) {
    flags.accept(this);
    return this;
  }

  public Reading column(EntryField field, String... names) {
    columns.put(field, List.of(names));
    return this;
  }

  public List<Entry> entries() throws IOException {
    ReadOptions options =
        new ReadOptions(
            format,
            encoding,
            separator,
            decimal,
            thousands,
            rows,
            sheet,
            comments,
            header,
            quotes,
            listSeparator,
            skipLines,
            skipBadRows,
            columns,
            fields);
    try (EntryReader reader = new EntryReader(in, name, options, target, skipped::add)) {
      List<Entry> entries = new ArrayList<>();
      for (Entry entry; (entry = reader.next()) != null; ) {
        entries.add(entry);
      }
      report = reader.report();
      return entries;
    }
  }

  public List<String> terms() throws IOException {
    return entries().stream().map(Entry::term).toList();
  }

  public List<Double> weights() throws IOException {
    return entries().stream().map(Entry::weight).toList();
  }

  public String summary() throws IOException {
    if (report == null) {
      entries();
    }
    return String.join("\n", report.lines());
  }

  public void isRefused(String... fragments) {
    assertThatIOException()
        .isThrownBy(this::entries)
        .withMessageStartingWith(name + ": ")
        .withMessageContainingAll(fragments);
  }
}
