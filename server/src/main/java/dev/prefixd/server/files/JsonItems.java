package dev.prefixd.server.files;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes rows of JSON items: objects, lone terms, or [term, weight] pairs. Keys are the columns, and
 * may first appear in any item, but a late key never takes a field from one that rows have used.
 */
final class JsonItems {
  /** Past this many keys, those that can fill no field are no longer remembered. */
  private static final int MAX_KEYS = 1000;

  private final Map<Field, List<String>> chosen;
  private final @Nullable String listSeparator;
  private final List<String> keys = new ArrayList<>();
  private final Map<String, Boolean> wanted = new HashMap<>();
  private final Map<String, JsonValue> values = new HashMap<>();
  private Columns columns = Columns.NONE;
  private int matchedKeys;
  private @Nullable String fault;

  JsonItems(ReadOptions options) {
    chosen = options.columns();
    listSeparator = options.listSeparator();
  }

  Columns columns() {
    return columns;
  }

  /** Consumes the item at which the parser stands, all of it even if it is faulty. */
  void read(JsonParser parser) throws IOException {
    values.clear();
    fault = null;
    switch (parser.currentToken()) {
      case START_OBJECT -> {
        for (String key; (key = parser.nextFieldName()) != null; ) {
          parser.nextToken();
          take(key, parser);
        }
      }
      case START_ARRAY -> {
        for (int i = 0; parser.nextToken() != JsonToken.END_ARRAY; i++) {
          if (i < 2) {
            take(i == 0 ? "term" : "weight", parser);
          } else {
            parser.skipChildren();
            fault = "the array has more than a term and a weight";
          }
        }
      }
      default -> take("term", parser);
    }
  }

  /** The item that was read last. */
  Row toRow(Rows rows) throws IOException {
    if (matchedKeys < keys.size()) {
      matchKeys(rows.position());
    }
    if (fault != null) {
      throw new BadRow(rows.position(), fault);
    }
    if (columns.only(Field.TERM) < 0) {
      throw new BadRow(
          rows.position(),
          "none of the keys %s is known to be the term; choose it with --term, or if the rows lie"
                  .formatted(Cells.list(keys))
              + " inside one of them, take them out first");
    }
    JsonValue weight = value(Field.WEIGHT);
    return new Row(
        scalar(Field.TERM, rows),
        scalar(Field.ID, rows),
        Cells.trim(weight.text()),
        weight.kind().isNumeric(),
        Payloads.of(value(Field.PAYLOAD).text(), scalar(Field.PAYLOAD_BASE64, rows), rows),
        list(Field.TAGS, rows),
        list(Field.ALIASES, rows));
  }

  /** Only the end shows that a chosen key is in no item. */
  void finish() throws IOException {
    if (!keys.isEmpty()) {
      columns.requireChosen(chosen);
    }
  }

  private void take(String key, JsonParser parser) throws IOException {
    Boolean isWanted = wanted.get(key);
    if (isWanted == null) {
      isWanted = Columns.mayFillAField(key, chosen);
      if (keys.size() < (isWanted ? 2 * MAX_KEYS : MAX_KEYS)) {
        wanted.put(key, isWanted);
        keys.add(key);
      } else if (isWanted) {
        throw new IOException("the items have more than " + 2 * MAX_KEYS + " different keys");
      }
    }
    if (!isWanted) {
      parser.skipChildren();
    } else if (values.put(key, JsonValue.read(parser)) != null) {
      fault = "the key " + Cells.quote(key) + " appears twice";
    }
  }

  private void matchKeys(String position) throws IOException {
    for (List<String> choices : chosen.values()) {
      for (String choice : choices) {
        if (Numbers.isDigits(choice) && !keys.contains(choice)) {
          throw new IOException("JSON keys have no order; choose column " + choice + " by name");
        }
      }
    }
    Columns matched;
    try {
      matched = Columns.match(keys, chosen);
    } catch (IOException e) {
      throw new IOException(position + ": " + e.getMessage(), e);
    }
    for (Field field : Field.values()) {
      if (!matched.of(field).containsAll(columns.of(field))) {
        throw new IOException(
            "%s: earlier rows took their %s from \"%s\", but this one has \"%s\"; choose with %s"
                .formatted(
                    position,
                    field.label(),
                    columns.nameOf(field),
                    matched.nameOf(field),
                    field.flag()));
      }
    }
    columns = matched;
    matchedKeys = keys.size();
  }

  private JsonValue value(Field field) {
    int key = columns.only(field);
    return key < 0 ? JsonValue.ABSENT : values.getOrDefault(keys.get(key), JsonValue.ABSENT);
  }

  private String scalar(Field field, Rows rows) throws BadRow {
    JsonValue value = value(field);
    if (value.kind().isStructStart()) {
      throw new BadRow(rows.position(), columns.nameOf(field), value.text(), "is not a string");
    }
    return value.text();
  }

  private List<String> list(Field field, Rows rows) throws IOException {
    List<String> all = new ArrayList<>();
    for (int key : columns.of(field)) {
      JsonValue value = values.getOrDefault(keys.get(key), JsonValue.ABSENT);
      if (value.kind().isStructStart()) {
        List<String> items = JsonValue.items(value.text());
        if (items == null) {
          throw new BadRow(
              rows.position(), keys.get(key), value.text(), "is not a list of strings");
        }
        all.addAll(items);
      } else if (listSeparator != null && !listSeparator.isEmpty()) {
        all.addAll(
            Splitter.on(listSeparator).trimResults().omitEmptyStrings().splitToList(value.text()));
      } else if (!value.text().isEmpty()) {
        all.add(value.text());
      }
    }
    return all;
  }
}
