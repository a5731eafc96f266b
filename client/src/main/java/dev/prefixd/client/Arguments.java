package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Refuses the values that the wire would silently change. The server checks all the rest. */
final class Arguments {
  private Arguments() {}

  /** Returns the text, unless it has an unpaired surrogate, which protobuf would send as '?'. */
  static String text(String field, String text) {
    requireNonNull(text, field);
    for (int i = 0; i < text.length(); ) {
      int codePoint = text.codePointAt(i);
      if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
        throw invalid(
            String.format(
                Locale.ROOT,
                "%s has an unpaired surrogate, U+%04X, at offset %d",
                field,
                codePoint,
                i));
      }
      i += Character.charCount(codePoint);
    }
    return text;
  }

  static List<String> texts(String field, Collection<String> texts) {
    List<String> checked = new ArrayList<>(texts.size());
    for (String text : texts) {
      checked.add(text(field + "[" + checked.size() + "]", text));
    }
    return checked;
  }

  static Map<String, String> fields(Map<String, String> fields) {
    fields.forEach((name, value) -> text("fields[" + text("a field's name", name) + "]", value));
    return fields;
  }

  /** On the wire an empty pattern means none, and the query would match everything. */
  static String pattern(String pattern) {
    if (text("pattern", pattern).isEmpty()) {
      throw invalid("pattern is empty");
    }
    return pattern;
  }

  /** On the wire a negative number would become a huge one. */
  static int unsigned(String field, int value) {
    if (value < 0) {
      throw invalid(field + " is " + value + ", and must not be negative");
    }
    return value;
  }

  static Duration timeout(Duration timeout) {
    if (timeout.isNegative() || timeout.isZero()) {
      throw new IllegalArgumentException("timeout must be positive, not " + timeout);
    }
    // Sums of nanoTime values must not overflow, even for a timeout that means "for ever".
    Duration century = Duration.ofDays(36_500);
    return timeout.compareTo(century) > 0 ? century : timeout;
  }

  static PrefixException invalid(String message) {
    return new PrefixException.InvalidArgument(message, null);
  }
}
