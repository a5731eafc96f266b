package dev.prefixd.server.model;

import static dev.prefixd.server.model.Limits.MAX_ALIASES;
import static dev.prefixd.server.model.Limits.MAX_ALIASES_BYTES;
import static dev.prefixd.server.model.Limits.MAX_FIELDS;
import static dev.prefixd.server.model.Limits.MAX_FIELDS_BYTES;
import static dev.prefixd.server.model.Limits.MAX_FIELD_BYTES;
import static dev.prefixd.server.model.Limits.MAX_FIELD_NAME_BYTES;
import static dev.prefixd.server.model.Limits.MAX_ID_BYTES;
import static dev.prefixd.server.model.Limits.MAX_PAYLOAD_BYTES;
import static dev.prefixd.server.model.Limits.MAX_SUBSTRINGS_CODE_POINTS;
import static dev.prefixd.server.model.Limits.MAX_TAGS;
import static dev.prefixd.server.model.Limits.MAX_TAG_BYTES;
import static dev.prefixd.server.model.Limits.MAX_TERM_BYTES;

import com.google.common.base.CharMatcher;
import com.google.common.base.Utf8;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What makes an entry valid, wherever it comes from. Each check throws an {@link InvalidField}, and
 * its caller says where the entry stood: in a request, or on a line of a file.
 */
public final class EntryRules {
  private static final CharMatcher FIELD_NAME =
      CharMatcher.inRange('a', 'z')
          .or(CharMatcher.inRange('A', 'Z'))
          .or(CharMatcher.inRange('0', '9'))
          .or(CharMatcher.anyOf("_.-"))
          .precomputed();

  private EntryRules() {}

  /** Checks all that holds in every index. */
  public static void check(Entry entry) throws InvalidField {
    atMost("payload", "", entry.payload().size(), "bytes", MAX_PAYLOAD_BYTES);
    requiredText("term", entry.term(), MAX_TERM_BYTES);
    text("id", entry.id(), MAX_ID_BYTES);
    finite("weight", entry.weight());
    if (entry.hasDetails()) {
      tags("tags", entry.tags());
      aliases("aliases", entry.aliases());
      fields("fields", entry.fields());
      location("location", entry.location());
    }
  }

  /** Checks the little that depends on the index, for an entry that is otherwise valid. */
  public static void checkIn(IndexOptions index, Entry entry) throws InvalidField {
    if (index.identity() == Identity.ID) {
      requireId(entry.id());
    }
    if (index.infix() == Infix.SUBSTRINGS) {
      String term = entry.term();
      int length = term.codePointCount(0, term.length());
      if (length > MAX_SUBSTRINGS_CODE_POINTS) {
        throw new InvalidField(
            "term",
            term,
            "has %d code points; the limit in an INFIX_SUBSTRINGS index is %d"
                .formatted(length, MAX_SUBSTRINGS_CODE_POINTS));
      }
    }
  }

  /** Checks the sizes of a key. Which of its parts may be empty depends on the index. */
  public static void check(EntryKey key) throws InvalidField {
    text("term", key.term(), MAX_TERM_BYTES);
    text("id", key.id(), MAX_ID_BYTES);
  }

  /** Checks that a key has the part by which an index knows its entries. */
  public static void checkIn(IndexOptions index, EntryKey key) throws InvalidField {
    if (index.identity() == Identity.ID) {
      requireId(key.id());
    } else if (key.term().isEmpty()) {
      throw new InvalidField("term", "", "is empty");
    }
  }

  /** Checks an update by itself. The entry that it makes has to be checked too. */
  public static void check(EntryUpdate update) throws InvalidField {
    text("key.term", update.key().term(), MAX_TERM_BYTES);
    text("key.id", update.key().id(), MAX_ID_BYTES);
    if (update.term() != null) {
      requiredText("term", update.term(), MAX_TERM_BYTES);
    }
    if (update.weight() != null) {
      finite("weight", update.weight());
    }
    if (update.payload() != null) {
      atMost("payload", "", update.payload().size(), "bytes", MAX_PAYLOAD_BYTES);
    }
    location("location", update.location());
    finite("delta", update.delta());
    fields("set_fields", update.setFields());
    fieldNames("remove_fields", update.removeFields(), MAX_FIELDS);
    tags("add_tags", update.addTags());
    tags("remove_tags", update.removeTags());
    aliases("add_aliases", update.addAliases());
    aliases("remove_aliases", update.removeAliases());
  }

  /** Checks a location, if there is one. */
  public static void location(String field, @Nullable Location location) throws InvalidField {
    if (location != null) {
      degrees(field, "latitude", location.latitude(), 90);
      degrees(field, "longitude", location.longitude(), 180);
    }
  }

  public static void tags(String field, List<String> tags) throws InvalidField {
    texts(field, tags, MAX_TAGS, MAX_TAG_BYTES);
  }

  /** Checks a list of the names of fields. */
  public static void fieldNames(String field, List<String> names, int max) throws InvalidField {
    atMost(field, "", names.size(), "values", max);
    for (int i = 0; i < names.size(); i++) {
      if (!isFieldName(names.get(i))) {
        throw new InvalidField(
            field + "[" + i + "]", names.get(i), "must match [A-Za-z0-9_.-]{1,64}");
      }
    }
  }

  public static boolean isFieldName(String name) {
    return !name.isEmpty()
        && name.length() <= MAX_FIELD_NAME_BYTES
        && FIELD_NAME.matchesAllOf(name);
  }

  /** Checks a list of texts, none of which may be empty. Returns their size in bytes. */
  public static int texts(String field, List<String> texts, int maxTexts, int maxBytes)
      throws InvalidField {
    atMost(field, texts.isEmpty() ? "" : texts.get(0), texts.size(), "values", maxTexts);
    int bytes = 0;
    for (int i = 0; i < texts.size(); i++) {
      try {
        bytes += requiredText(field, texts.get(i), maxBytes);
      } catch (InvalidField e) {
        throw e.renamed(field + "[" + i + "]");
      }
    }
    return bytes;
  }

  /** Returns the text's size in bytes. */
  public static int requiredText(String field, String text, int maxBytes) throws InvalidField {
    if (text.isEmpty()) {
      throw new InvalidField(field, text, "is empty");
    }
    return text(field, text, maxBytes);
  }

  /** Returns the text's size in bytes. */
  public static int text(String field, String text, int maxBytes) throws InvalidField {
    int bytes;
    try {
      bytes = Utf8.encodedLength(text);
    } catch (IllegalArgumentException e) {
      throw new InvalidField(field, text, "is not valid Unicode: it has an unpaired surrogate");
    }
    atMost(field, text, bytes, "bytes", maxBytes);
    return bytes;
  }

  private static void aliases(String field, List<String> aliases) throws InvalidField {
    int bytes = texts(field, aliases, MAX_ALIASES, MAX_TERM_BYTES);
    atMost(
        field, aliases.isEmpty() ? "" : aliases.get(0), bytes, "bytes in all", MAX_ALIASES_BYTES);
  }

  private static void fields(String field, Map<String, String> fields) throws InvalidField {
    atMost(field, "", fields.size(), "values", MAX_FIELDS);
    int bytes = 0;
    for (Map.Entry<String, String> one : fields.entrySet()) {
      String name = one.getKey();
      if (!isFieldName(name)) {
        throw new InvalidField(
            field,
            name,
            "has the name \"%s\"; a name must match [A-Za-z0-9_.-]{1,64}"
                .formatted(InvalidField.excerpt(name)));
      }
      try {
        bytes += name.length() + text(field, one.getValue(), MAX_FIELD_BYTES);
      } catch (InvalidField e) {
        throw e.renamed(field + "[" + name + "]");
      }
    }
    atMost(field, "", bytes, "bytes in all", MAX_FIELDS_BYTES);
  }

  private static void requireId(String id) throws InvalidField {
    if (id.isEmpty()) {
      throw new InvalidField("id", id, "is empty; an IDENTITY_ID index knows its entries by it");
    }
  }

  private static void degrees(String field, String part, double degrees, int max)
      throws InvalidField {
    if (!(Math.abs(degrees) <= max)) {
      throw new InvalidField(
          field + "." + part,
          String.valueOf(degrees),
          "is %s; it must be from -%d to %d".formatted(degrees, max, max));
    }
  }

  private static void finite(String field, double number) throws InvalidField {
    if (!Double.isFinite(number)) {
      throw new InvalidField(field, String.valueOf(number), "is " + number + "; it must be finite");
    }
  }

  private static void atMost(String field, String value, int count, String unit, int max)
      throws InvalidField {
    if (count > max) {
      throw new InvalidField(field, value, "has " + count + " " + unit + "; the limit is " + max);
    }
  }
}
