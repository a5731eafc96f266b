package dev.prefixd.server.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatIOException;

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
final class Reading {
  final List<String> skipped = new ArrayList<>();
  final Map<Field, List<String>> columns = new EnumMap<>(Field.class);
  Format format;
  Charset encoding;
  Character separator;
  Decimal decimal;
  Thousands thousands;
  String rows;
  String sheet;
  String comments;
  Boolean header;
  Boolean quotes;
  String listSeparator;
  int skipLines;
  boolean skipBadRows;
  StoredFields fields = StoredFields.NONE;
  IndexOptions target = IndexOptions.DEFAULT;
  ReadReport report;

  private final String name;
  private final InputStream in;

  private Reading(String name, InputStream in) {
    this.name = name;
    this.in = in;
  }

  static Reading of(String name, String text) {
    return of(name, text.getBytes(UTF_8));
  }

  static Reading of(String name, byte[] bytes) {
    return of(name, new ByteArrayInputStream(bytes));
  }

  static Reading of(String name, InputStream in) {
    return new Reading(name, in);
  }

  Reading with(Consumer<Reading> flags) {
    flags.accept(this);
    return this;
  }

  Reading column(Field field, String... names) {
    columns.put(field, List.of(names));
    return this;
  }

  List<Entry> entries() throws IOException {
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

  List<String> terms() throws IOException {
    return entries().stream().map(Entry::term).toList();
  }

  List<Double> weights() throws IOException {
    return entries().stream().map(Entry::weight).toList();
  }

  String summary() throws IOException {
    if (report == null) {
      entries();
    }
    return String.join("\n", report.lines());
  }

  void isRefused(String... fragments) {
    assertThatIOException()
        .isThrownBy(this::entries)
        .withMessageStartingWith(name + ": ")
        .withMessageContainingAll(fragments);
  }
}
