package dev.prefixd.server.files.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.rows.Columns;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.files.rows.WrittenNumbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A summary of a JSON object, in bounded memory: what kinds of value it holds, and where in it
 * there may be rows. {@link RowFinder} draws the conclusion.
 */
final class JsonOutline {
  /** An object with more members than this is not one row. */
  static final int MAX_ROW_KEYS = 200;

  static final int MAX_CANDIDATES = 50;

  enum Kind {
    /** An array or map of objects, or an array of pairs. */
    RECORDS,
    /** An array of strings, or an empty one. */
    STRINGS,
    /** A map to numbers or strings. */
    SCALARS
  }

  /**
   * A place that may hold the rows.
   *
   * @param hasTerm its first item has a key for the term
   * @param fillsAField it could instead be the tags, payload or the like of a single row
   */
  record Candidate(String path, Kind kind, long size, boolean hasTerm, boolean fillsAField) {
    Candidate asField() {
      return new Candidate(path, kind, size, hasTerm, true);
    }
  }

  private final JsonParser parser;
  private final FileText text;
  private final Map<EntryField, List<String>> chosen;
  private final String path;
  private final Set<String> keys = new HashSet<>();
  private final Set<String> keysOfChildren = new HashSet<>();
  private final List<Candidate> inside = new ArrayList<>();
  private long members;
  private long knownKeys;
  private long numbers;
  private long strings;
  private long numericStrings;
  private long arrays;
  private long objects;
  private long objectsLikeEarlierOnes;
  private boolean hasTerm;
  private boolean childrenHaveTerms;
  private boolean isCompletion;

  /** Consumes the object at which the parser stands. */
  JsonOutline(JsonParser parser, FileText text, Map<EntryField, List<String>> chosen, String path)
      throws IOException {
    this.parser = parser;
    this.text = text;
    this.chosen = chosen;
    this.path = path;
    for (String key; (key = parser.nextFieldName()) != null; ) {
      text.startRow(text.linesRead() + parser.currentLocation().getLineNr());
      readMember(key, parser.nextToken());
    }
  }

  /** Whether it is small enough for a row, and has text under a key for the term. */
  boolean mayBeARow() {
    return hasTerm && members <= MAX_ROW_KEYS;
  }

  /** Whether it has the very keys that export writes, or is an Elasticsearch completion. */
  boolean isSurelyARow() {
    return isCompletion()
        || (keys.contains("term") && knownKeys == members && (hasTerm || isFlat()));
  }

  boolean isFlat() {
    return arrays + objects == 0;
  }

  boolean isMapToNumbers() {
    return strings == 0 ? numbers > 0 : numericStrings == members && knownKeys < members;
  }

  boolean isMapToStrings() {
    return members > MAX_ROW_KEYS || (strings == members && knownKeys * 2 < members);
  }

  /** The places in it, itself included, that may hold rows. */
  List<Candidate> candidates() {
    String self = path.isEmpty() ? JsonWalk.DOCUMENT : path;
    List<Candidate> all = new ArrayList<>();
    if (isCompletion() || members == 0) {
      return all;
    }
    if (objects == members && objectsLikeEarlierOnes * 2 >= members) {
      all.add(new Candidate(self, Kind.RECORDS, members, childrenHaveTerms, false));
      if (!childrenHaveTerms) {
        inside.stream().filter(place -> place.kind == Kind.RECORDS).forEach(all::add);
      }
      return all;
    }
    if (isFlat() || members - arrays - objects > MAX_ROW_KEYS) {
      all.add(new Candidate(self, Kind.SCALARS, members, false, false));
    }
    all.addAll(inside);
    return all;
  }

  private boolean isCompletion() {
    return isCompletion && members <= 4;
  }

  private void readMember(String key, JsonToken token) throws IOException {
    boolean early = ++members <= MAX_ROW_KEYS;
    boolean known = early && (Columns.mayFillAField(key, chosen) || JsonItem.isEnvelope(key));
    known |= token == JsonToken.START_OBJECT && JsonItem.EXPORTED.contains(key);
    if (early) {
      keys.add(key);
      knownKeys += known ? 1 : 0;
    }
    String below = path.isEmpty() ? key : path + "." + key;
    List<Candidate> found = List.of();
    if (token == JsonToken.START_OBJECT) {
      found = readObject(key, below);
    } else if (token == JsonToken.START_ARRAY) {
      found = readArray(below);
      boolean names = found.stream().anyMatch(place -> place.kind == Kind.STRINGS);
      isCompletion |= names && key.equals(Completions.INPUT);
    } else if (token == JsonToken.VALUE_STRING) {
      strings++;
      numericStrings += WrittenNumbers.isNumber(parser.getText()) ? 1 : 0;
      hasTerm |= early && isTermKey(key);
      isCompletion |= key.equals(Completions.INPUT) && !path.isEmpty();
    } else if (token.isNumeric()) {
      numbers++;
    }
    hasTerm |= isCompletion();
    for (Candidate place : found) {
      if (inside.size() < MAX_CANDIDATES) {
        inside.add(known ? place.asField() : place);
      }
    }
  }

  private List<Candidate> readObject(String key, String below) throws IOException {
    JsonOutline child = new JsonOutline(parser, text, chosen, below);
    objectsLikeEarlierOnes += Collections.disjoint(child.keys, keysOfChildren) ? 0 : 1;
    if (keysOfChildren.size() < MAX_ROW_KEYS) {
      keysOfChildren.addAll(child.keys);
    }
    childrenHaveTerms |= objects++ == 0 && child.hasTerm;
    boolean holdsTheTerm =
        child.isCompletion()
            || (JsonItem.isEnvelope(key) && child.hasTerm)
            || JsonItem.isAbove(key, chosen.getOrDefault(EntryField.TERM, List.of()));
    hasTerm |= holdsTheTerm;
    return holdsTheTerm
        ? child.candidates().stream().map(Candidate::asField).toList()
        : child.candidates();
  }

  /** Judges an array by its first element. One of numbers, such as coordinates, holds no rows. */
  private List<Candidate> readArray(String below) throws IOException {
    arrays++;
    JsonToken first = parser.nextToken();
    if (first == JsonToken.END_ARRAY) {
      return List.of(new Candidate(below, Kind.STRINGS, 0, false, false));
    }
    boolean hasText = first == JsonToken.VALUE_STRING;
    boolean itemHasTerm = false;
    if (first == JsonToken.START_OBJECT) {
      hasText = true;
      itemHasTerm = new JsonOutline(parser, text, chosen, below).hasTerm;
    } else if (first == JsonToken.START_ARRAY) {
      while (nextElement()) {
        hasText |= parser.currentToken() == JsonToken.VALUE_STRING;
        JsonValue.skip(parser, text);
      }
      itemHasTerm = hasText;
    }
    long size = 1;
    for (; nextElement(); size++) {
      JsonValue.skip(parser, text);
    }
    Kind kind = first.isStructStart() ? Kind.RECORDS : Kind.STRINGS;
    return hasText ? List.of(new Candidate(below, kind, size, itemHasTerm, false)) : List.of();
  }

  private boolean nextElement() throws IOException {
    text.startRow(text.linesRead() + parser.currentLocation().getLineNr());
    return parser.nextToken() != JsonToken.END_ARRAY;
  }

  private boolean isTermKey(String key) {
    List<String> choices = chosen.get(EntryField.TERM);
    return choices != null
        ? Columns.isChosen(key, Map.of(EntryField.TERM, choices))
        : EntryField.TERM.distance(Columns.normalize(key)) != EntryField.NO_MATCH;
  }
}
