package dev.prefixd.server.files.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonToken;
import com.google.common.base.Splitter;
import com.google.protobuf.ByteString;
import dev.prefixd.server.files.json.Completions.Completion;
import dev.prefixd.server.files.rows.BadRow;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.Column;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.files.rows.FileRow;
import dev.prefixd.server.files.rows.FileRows;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.rows.Values;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes the fields of a row from the values of the latest JSON item. */
final class JsonFields {
  private final JsonItem item;
  private final FileRows rows;
  private final boolean termIsChosen;
  private final @Nullable String listSeparator;
  private boolean completionHadWeight;

  JsonFields(JsonItem item, FileRows rows, ReadOptions options) {
    this.item = item;
    this.rows = rows;
    this.termIsChosen = options.columns().containsKey(EntryField.TERM);
    this.listSeparator = options.listSeparator();
  }

  /** Whether any completion so far has brought its own weight. */
  boolean completionHadWeight() {
    return completionHadWeight;
  }

  /** One row, or one for each completion of an Elasticsearch document. */
  List<FileRow> toRows() throws IOException {
    String fault = item.fault();
    if (fault != null) {
      throw new BadRow(rows.position(), fault);
    }
    int term = rows.columns().only(EntryField.TERM);
    if (term < 0) {
      throw new BadRow(
          rows.position(),
          "none of the keys %s is the term; choose it with --term, or the rows with --rows"
              .formatted(CellText.list(item.keys().stream().map(Column::name).toList())));
    }
    List<JsonValue> terms = values(term);
    if (terms.size() == 1 && !terms.get(0).kind().isStructStart()) {
      return List.of(
          row(
              terms.get(0).text(),
              value(EntryField.WEIGHT),
              list(EntryField.TAGS),
              list(EntryField.ALIASES)));
    }
    List<FileRow> all = new ArrayList<>();
    for (Completion completion : completions(item.keys().get(term), terms)) {
      List<String> inputs = completion.inputs();
      completionHadWeight |= !completion.weight().text().isEmpty();
      all.add(
          row(
              inputs.get(0),
              completion.weight().text().isEmpty() ? value(EntryField.WEIGHT) : completion.weight(),
              concat(completion.contexts(), list(EntryField.TAGS)),
              concat(inputs.subList(1, inputs.size()), list(EntryField.ALIASES))));
    }
    return all;
  }

  private FileRow row(String term, JsonValue weight, List<String> tags, List<String> aliases)
      throws IOException {
    ByteString payload =
        Values.payload(value(EntryField.PAYLOAD).text(), scalar(EntryField.PAYLOAD_BASE64), rows);
    Entry entry = new Entry(term, scalar(EntryField.ID), 0, payload, tags, aliases);
    Location location =
        Values.location(scalar(EntryField.LATITUDE), scalar(EntryField.LONGITUDE), rows);
    return new FileRow(
        entry.withFields(fields(), location),
        CellText.trim(weight.text()),
        weight.kind().isNumeric());
  }

  /** A list of strings becomes one text with commas, in which each can be searched for. */
  private Map<String, String> fields() throws IOException {
    Map<String, String> fields = new HashMap<>();
    value(EntryField.FIELDS_OBJECT)
        .members()
        .forEach((name, value) -> fields.put(name, value.text()));
    for (Map.Entry<String, Integer> field : rows.columns().fields().entrySet()) {
      List<String> parts = new ArrayList<>();
      for (JsonValue value : values(field.getValue())) {
        parts.addAll(requireNonNullElse(value.asList(), List.of(value.text())));
      }
      if (!parts.isEmpty()) {
        fields.put(field.getKey(), String.join(", ", parts));
      }
    }
    return fields;
  }

  /** Under a key such as "words", a list is more likely many terms than the names of one. */
  private List<Completion> completions(Column key, List<JsonValue> terms) throws IOException {
    JsonValue value = terms.isEmpty() ? JsonValue.ABSENT : terms.get(0);
    if (terms.stream().noneMatch(each -> each.kind().isStructStart())) {
      List<String> names = terms.stream().map(JsonValue::text).toList();
      return List.of(
          new Completion(names.isEmpty() ? List.of("") : names, JsonValue.ABSENT, List.of()));
    }
    boolean expected = termIsChosen || Completions.isUsualKey(key.heading());
    List<Completion> parsed =
        expected && terms.size() == 1 ? Completions.parse(value.text()) : null;
    if (parsed == null) {
      String advice =
          value.kind() == JsonToken.START_OBJECT
              ? "--term %s.KEY chooses a key inside it"
              : "--term %s reads a list as a term and its aliases";
      throw new BadRow(
          rows.position(),
          key.name(),
          value.text(),
          "is not a string (" + advice.formatted(key.name()) + ")");
    }
    return parsed;
  }

  private List<JsonValue> values(int key) throws BadRow {
    if (key < 0) {
      return List.of();
    }
    String name = item.keys().get(key).name();
    if (item.appearsTwice(name)) {
      throw new BadRow(rows.position(), "the key " + CellText.quote(name) + " appears twice");
    }
    return item.values(name);
  }

  private JsonValue value(EntryField field) throws BadRow {
    List<JsonValue> values = values(rows.columns().only(field));
    if (values.size() > 1) {
      throw new BadRow(
          rows,
          field,
          values.get(1).text(),
          "is its second value, but a row has one " + field.label());
    }
    return values.isEmpty() ? JsonValue.ABSENT : values.get(0);
  }

  private String scalar(EntryField field) throws BadRow {
    JsonValue value = value(field);
    if (value.kind().isStructStart()) {
      String path = rows.columns().nameOf(field);
      throw new BadRow(
          rows,
          field,
          value.text(),
          "is not a string (%s takes %s.KEY or none)".formatted(field.flag(), path));
    }
    return value.text();
  }

  private List<String> list(EntryField field) throws IOException {
    List<String> all = new ArrayList<>();
    for (int key : rows.columns().of(field)) {
      for (JsonValue value : values(key)) {
        List<String> items = value.asList();
        if (items == null) {
          String path = rows.columns().name(key);
          throw new BadRow(
              rows.position(),
              path,
              value.text(),
              "is not a list of strings (%s takes %s.KEY or none)".formatted(field.flag(), path));
        }
        if (value.kind().isStructStart() || listSeparator == null || listSeparator.isEmpty()) {
          all.addAll(items);
        } else {
          Splitter.on(listSeparator)
              .trimResults()
              .omitEmptyStrings()
              .split(value.text())
              .forEach(all::add);
        }
      }
    }
    return all;
  }

  private static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
