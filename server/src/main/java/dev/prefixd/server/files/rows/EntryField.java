package dev.prefixd.server.files.rows;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A part of an entry that a column can fill. */
public enum EntryField {
  TERM(
      "term terms",
      "name names word words keyword keywords phrase query suggestion",
      "title text label value entry token lemma searchterm displayname fullname",
      "city cityname product productname item"),
  ID("id", "identifier uid uuid sku"),
  WEIGHT(
      "weight weights",
      "count counts score frequency freq popularity",
      "population pop hits occurrences priority clicks views searches"),
  PAYLOAD("payload"),
  /** How JSON, which is text, carries a payload that is not. It has no flag. */
  PAYLOAD_BASE64("payloadbase64"),
  TAGS("tags tag", "category categories"),
  ALIASES("aliases alias", "synonyms synonym altnames altname alternatenames alternativenames aka"),
  // No heading claims these. Those that start with a colon stand for the keys that export writes.
  FIELDS,
  LATITUDE(":location.latitude"),
  LONGITUDE(":location.longitude"),
  /** An object that holds all of an entry's fields. It has no flag. */
  FIELDS_OBJECT(":fields");

  public static final int NO_MATCH = Integer.MAX_VALUE;

  @SuppressWarnings("ImmutableEnumChecker") // Stream.toList and List.of are unmodifiable.
  private final List<List<String>> names;

  /** Each argument lists headings that are equally likely to mean the field, the surest first. */
  EntryField(String... names) {
    this.names = Arrays.stream(names).map(group -> List.of(group.split(" "))).toList();
  }

  /** How far a normalised heading is from surely meaning this field: 0 for its own name. */
  public int distance(String heading) {
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).contains(heading)) {
        return i;
      }
    }
    return NO_MATCH;
  }

  boolean isList() {
    return this == TAGS || this == ALIASES || this == FIELDS;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String flag() {
    return "--" + label().replaceFirst("_.*", "");
  }
}
