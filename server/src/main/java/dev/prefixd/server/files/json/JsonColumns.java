package dev.prefixd.server.files.json;

import dev.prefixd.server.files.rows.Column;
import dev.prefixd.server.files.rows.Columns;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.files.rows.FileRows;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.rows.StoredFields;
import dev.prefixd.server.files.rows.WrittenNumbers;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * Decides which JSON keys fill which fields. A key may first appear in any item, but a late key
 * never takes a field from one that rows have used.
 */
final class JsonColumns {
  private final Map<EntryField, List<String>> chosen;
  private final StoredFields fields;
  private Columns columns = Columns.NONE;
  private int matchedKeys;

  /** The fields are those inside an envelope, such as GeoJSON's "properties". */
  private boolean enveloped;

  JsonColumns(ReadOptions options) {
    this.chosen = options.columns();
    this.fields = options.fields();
  }

  Columns current() {
    return columns;
  }

  /** Takes account of any keys that are new. */
  void update(List<Column> keys, boolean inMap, FileRows rows) throws IOException {
    if (matchedKeys == keys.size()) {
      return;
    }
    refuseNumbers(keys);
    Columns matched;
    try {
      matched = match(keys, inMap).withFields(fields);
    } catch (IOException e) {
      throw new IOException(rows.position() + ": " + e.getMessage(), e);
    }
    for (EntryField field : EntryField.values()) {
      if (!matched.of(field).containsAll(columns.of(field))) {
        throw new IOException(
            "%s: earlier rows took their %s from \"%s\", but this one has \"%s\"; choose with %s"
                .formatted(
                    rows.position(),
                    field.label(),
                    columns.nameOf(field),
                    matched.nameOf(field),
                    field.flag()));
      }
    }
    columns = matched;
    matchedKeys = keys.size();
  }

  private Columns match(List<Column> keys, boolean inMap) throws IOException {
    Columns matched = Columns.match(claimable(keys), chosen);
    int earlier = columns.only(EntryField.TERM);
    if (!enveloped && earlier < 0) {
      int term = matched.only(EntryField.TERM);
      enveloped = term < 0 ? keys.stream().anyMatch(JsonColumns::isInner) : isInner(keys.get(term));
      matched = Columns.match(claimable(keys), chosen);
    }
    if (matched.only(EntryField.TERM) < 0 && !chosen.containsKey(EntryField.TERM)) {
      matched =
          matched.with(EntryField.TERM, earlier >= 0 ? earlier : fallback(matched, keys, inMap));
    } else if (inMap && !chosen.containsKey(EntryField.TERM)) {
      Column term = keys.get(matched.only(EntryField.TERM));
      if (EntryField.TERM.distance(term.heading()) > 1) {
        throw keyOr(term.name());
      }
    }
    int value = inMap ? unusedNamed(JsonItem.VALUE, matched, keys) : -1;
    boolean counts = value >= 0 && keys.get(value).holdsNumbers();
    return counts && matched.isOpen(EntryField.WEIGHT, chosen)
        ? matched.with(EntryField.WEIGHT, value)
        : matched;
  }

  /** The term when no heading names it, or -1. */
  private static int fallback(Columns matched, List<Column> keys, boolean inMap)
      throws IOException {
    List<Integer> unused = matched.unused();
    for (int i : unused) {
      if (Completions.isUsualKey(keys.get(i).heading()) && !keys.get(i).holdsNumbers()) {
        return i;
      }
    }
    if (inMap) {
      int value = unusedNamed(JsonItem.VALUE, matched, keys);
      if (value >= 0 && keys.get(value).holdsText()) {
        throw keyOr(JsonItem.VALUE);
      }
      return unusedNamed(JsonItem.KEY, matched, keys);
    }
    boolean onlyOther = unused.size() == 1 && keys.size() > 1 && keys.size() <= JsonItem.FEW_KEYS;
    return onlyOther && keys.get(unused.get(0)).holdsText() ? unused.get(0) : -1;
  }

  /** Of the keys around an envelope only the id belongs to the record: "_score" is no weight. */
  private List<Column> claimable(List<Column> keys) {
    boolean innerId = keys.stream().anyMatch(key -> isInner(key) && key.heading().equals("id"));
    return keys.stream()
        .map(
            key ->
                isInner(key) == enveloped || (enveloped && !innerId && key.heading().equals("id"))
                    ? key
                    : key.withoutHeading())
        .toList();
  }

  private void refuseNumbers(List<Column> keys) throws IOException {
    if (keys.stream().anyMatch(key -> WrittenNumbers.isDigits(key.name()))) {
      return;
    }
    for (List<String> choices : chosen.values()) {
      for (String choice : choices) {
        if (WrittenNumbers.isDigits(choice)) {
          throw new IOException("JSON keys have no order; choose column " + choice + " by name");
        }
      }
    }
  }

  private static boolean isInner(Column key) {
    return !key.name().equals(key.shortName());
  }

  private static int unusedNamed(String name, Columns matched, List<Column> keys) {
    return matched.unused().stream()
        .filter(i -> keys.get(i).name().equals(name))
        .findFirst()
        .orElse(-1);
  }

  private static IOException keyOr(String other) {
    return new IOException(
        "the terms may be the map's keys or what they map to; pass --term key or --term " + other);
  }
}
