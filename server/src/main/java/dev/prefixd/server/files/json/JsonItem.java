package dev.prefixd.server.files.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.rows.Column;
import dev.prefixd.server.files.rows.Columns;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.rows.WrittenNumbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads one JSON item after another as flat keys and values, and lists the keys seen so far. A
 * nested key is named by its path, such as "name.common". Values that can fill no field are
 * skipped.
 */
final class JsonItem {
  /** The two parts of a member of a map. */
  static final String KEY = "key";

  static final String VALUE = "value";

  /** As many as headings can claim. */
  static final int FEW_KEYS = 7;

  /** Past this many keys, those that can fill no field are no longer remembered. */
  private static final int MAX_KEYS = 1000;

  /** Where GeoJSON, Elasticsearch, JSON:API and Django keep a record's own fields. */
  private static final Set<String> ENVELOPES =
      Set.of("properties", "_source", "attributes", "fields");

  /** What export writes with the key "term", besides the keys that headings claim anywhere. */
  static final Set<String> EXPORTED =
      Set.of("fields", "location", "location.latitude", "location.longitude");

  /** What to do with a key's value: keep it, read the keys inside it, both or neither. */
  private record Use(boolean keep, boolean enter) {}

  private final FileText text;
  private final Map<EntryField, List<String>> chosen;
  private final List<String> choices;
  private final boolean byPosition;
  private final boolean keepsAll;
  private final List<Column> keys = new ArrayList<>();
  private final Map<String, Use> uses = new HashMap<>();
  private final Map<String, JsonValue> values = new HashMap<>();

  /** For paths through an array, such as "authors.name". */
  private final Map<String, List<JsonValue>> repeated = new HashMap<>();

  private final Set<String> doubled = new HashSet<>();
  private @Nullable String fault;
  private @Nullable JsonValue bulkId;

  JsonItem(FileText text, ReadOptions options) {
    this.text = text;
    this.chosen = options.columns();
    this.keepsAll = options.fields().rest();
    this.choices = chosen.values().stream().flatMap(List::stream).toList();
    this.byPosition = choices.stream().anyMatch(WrittenNumbers::isDigits);
  }

  static boolean isEnvelope(String key) {
    return ENVELOPES.contains(key);
  }

  /** Whether one of the paths leads through this key. */
  static boolean isAbove(String key, List<String> paths) {
    return paths.stream()
        .anyMatch(path -> path.regionMatches(true, 0, key + ".", 0, key.length() + 1));
  }

  List<Column> keys() {
    return keys;
  }

  /** What is wrong with the latest item, if anything. */
  @Nullable String fault() {
    return fault;
  }

  boolean appearsTwice(String key) {
    return doubled.contains(key);
  }

  List<JsonValue> values(String key) {
    JsonValue value = values.get(key);
    return value != null ? List.of(value) : repeated.getOrDefault(key, List.of());
  }

  /**
   * Consumes the item at which the parser stands, all of it even if it is faulty.
   *
   * @param key the item's key, if it is a member of a map
   * @return false if it is only an action line of Elasticsearch's bulk format
   */
  boolean read(JsonParser parser, @Nullable String key) throws IOException {
    values.clear();
    repeated.clear();
    doubled.clear();
    fault = null;
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      if (!readObject(parser)) {
        return false;
      }
    } else if (key != null) {
      supply(VALUE, JsonValue.read(parser));
    } else if (token == JsonToken.START_ARRAY) {
      readArray(parser);
    } else {
      take("term", parser, false);
    }
    if (key != null) {
      supply(KEY, new JsonValue(JsonToken.VALUE_STRING, key));
    }
    if (bulkId != null) {
      supply("_id", bulkId);
      bulkId = null;
    }
    return true;
  }

  private boolean readObject(JsonParser parser) throws IOException {
    String key = parser.nextFieldName();
    if ("index".equals(key) || "create".equals(key)) {
      parser.nextToken();
      JsonValue first = JsonValue.read(parser);
      String next = parser.nextFieldName();
      if (next == null && first.kind() == JsonToken.START_OBJECT && !isAbove(key, choices)) {
        bulkId = first.members().get("_id");
        return false;
      }
      takeAgain(key, first);
      key = next;
    }
    // The use of these depends on whether the item has the key "term", which may come later.
    List<Map.Entry<String, JsonValue>> last = new ArrayList<>();
    for (; key != null; key = parser.nextFieldName()) {
      boolean isObject = parser.nextToken() == JsonToken.START_OBJECT;
      if (isObject && EXPORTED.contains(key) && !uses.containsKey(key)) {
        last.add(Map.entry(key, JsonValue.read(parser)));
      } else {
        take(key, parser, false);
      }
    }
    for (Map.Entry<String, JsonValue> member : last) {
      takeAgain(member.getKey(), member.getValue());
    }
    return true;
  }

  private void takeAgain(String key, JsonValue value) throws IOException {
    try (JsonParser again = value.parser()) {
      take(key, again, false);
    }
  }

  private void readArray(JsonParser parser) throws IOException {
    for (int i = 1; parser.nextToken() != JsonToken.END_ARRAY; i++) {
      if (byPosition) {
        take(Integer.toString(i), parser, false);
      } else if (i <= 2) {
        take(i == 1 ? "term" : "weight", parser, false);
      } else {
        JsonValue.skip(parser, text);
        fault = "the array has more than a term and a weight (--term chooses by position)";
      }
    }
  }

  private void take(String path, JsonParser parser, boolean inArray) throws IOException {
    Use use = uses.get(path);
    if (use == null) {
      use = meet(path, parser);
    }
    boolean enter = use.enter && parser.currentToken().isStructStart();
    if (use.keep) {
      JsonValue value = JsonValue.read(parser);
      if (inArray) {
        repeated.computeIfAbsent(path, unused -> new ArrayList<>()).add(value);
      } else if (values.put(path, value) != null) {
        doubled.add(path);
      }
      if (enter) {
        try (JsonParser again = value.parser()) {
          enter(path, again, inArray);
        }
      }
    } else if (enter) {
      enter(path, parser, inArray);
    } else {
      JsonValue.skip(parser, text);
    }
  }

  private void enter(String path, JsonParser parser, boolean inArray) throws IOException {
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      for (String key; (key = parser.nextFieldName()) != null; ) {
        parser.nextToken();
        take(path + "." + key, parser, inArray);
      }
    } else if (parser.currentToken() == JsonToken.START_ARRAY) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        enter(path, parser, true);
      }
    }
  }

  /** Decides the use of a key that no earlier item had. */
  private Use meet(String path, JsonParser parser) throws IOException {
    JsonToken token = parser.currentToken();
    int dot = path.indexOf('.');
    String shortName =
        dot > 0 && isEnvelope(path.substring(0, dot)) ? path.substring(dot + 1) : path;
    String heading = Column.headingOf(shortName);
    boolean enter = isEnvelope(path) || isAbove(path, choices) || isAbove(shortName, choices);
    boolean picked = Columns.isChosen(path, chosen) || Columns.isChosen(shortName, chosen);
    // The term may turn out to be the only key that has no other use.
    boolean mayBeTheTerm = keys.size() < FEW_KEYS && !chosen.containsKey(EntryField.TERM);
    boolean keep =
        picked
            || (!enter && keepsAll)
            || (!enter && Columns.mayFillAField(shortName, chosen))
            || (!enter && Completions.isUsualKey(heading))
            || (token.isScalarValue() && (enter || mayBeTheTerm));
    boolean isExported = EXPORTED.contains(path) && uses.containsKey("term");
    if (isExported && (dot > 0 || token == JsonToken.START_OBJECT)) {
      heading = ":" + path;
      keep |= !path.equals("location");
      enter = path.equals("location") || (enter && !choices.isEmpty());
    }
    Use use = new Use(keep, enter);
    if (uses.size() < (keep ? 2 * MAX_KEYS : MAX_KEYS)) {
      uses.put(path, use);
      if (keep || !enter) {
        String sample = token.isScalarValue() ? parser.getText() : "";
        keys.add(new Column(path, shortName, heading, numberShare(token, sample)));
      }
    } else if (keep) {
      throw new IOException("the items have more than " + 2 * MAX_KEYS + " different keys");
    }
    return use;
  }

  /** Adds a value that stands outside the item's own keys, and yields to them. */
  private void supply(String key, JsonValue value) {
    if (uses.putIfAbsent(key, new Use(true, false)) == null) {
      Column column = Column.of(key, key.equals(KEY) ? 0 : numberShare(value.kind(), value.text()));
      keys.add(key.equals(VALUE) ? column.withoutHeading() : column);
    }
    values.putIfAbsent(key, value);
  }

  private static double numberShare(JsonToken token, String text) {
    if (token != JsonToken.VALUE_STRING) {
      return token.isNumeric() ? 1 : Double.NaN;
    }
    return WrittenNumbers.isNumber(text) ? 1 : 0;
  }
}
