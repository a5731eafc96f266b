package dev.prefixd.server.rpc;

import static dev.prefixd.server.model.Limits.MAX_ALIASES;
import static dev.prefixd.server.model.Limits.MAX_ALIASES_BYTES;
import static dev.prefixd.server.model.Limits.MAX_TAGS;
import static dev.prefixd.server.model.Limits.MAX_TAG_BYTES;
import static dev.prefixd.server.model.Limits.MAX_TERM_BYTES;

import com.google.common.base.Utf8;
import dev.prefixd.server.model.RejectedException;
import java.math.BigDecimal;
import java.util.List;

/**
 * Holds fields to the fixed limits of the protocol. Each check returns its value, or throws
 * INVALID_ARGUMENT with a message that starts with the field's name.
 */
final class Checks {
  private Checks() {}

  static RejectedException invalid(String message) {
    return new RejectedException(RejectedException.Reason.INVALID_ARGUMENT, message);
  }

  static String text(String field, String value, int maxBytes) {
    int bytes;
    try {
      bytes = Utf8.encodedLength(value);
    } catch (IllegalArgumentException e) {
      // Only text that never crossed the wire can get here, through an in-process channel.
      throw invalid(field + " is not valid Unicode: it has an unpaired surrogate");
    }
    atMost(field, bytes, "bytes", maxBytes);
    return value;
  }

  static String requiredText(String field, String value, int maxBytes) {
    if (value.isEmpty()) {
      throw invalid(field + " is empty");
    }
    return text(field, value, maxBytes);
  }

  static RejectedException unknown(String field, int enumNumber) {
    return invalid(field + " has the unknown value " + enumNumber);
  }

  static List<String> tags(String field, List<String> values) {
    return texts(field, values, MAX_TAGS, MAX_TAG_BYTES);
  }

  static List<String> aliases(List<String> values) {
    List<String> aliases = texts("aliases", values, MAX_ALIASES, MAX_TERM_BYTES);
    int bytes = 0;
    for (String alias : aliases) {
      bytes += Utf8.encodedLength(alias);
    }
    atMost("aliases", bytes, "bytes in all", MAX_ALIASES_BYTES);
    return aliases;
  }

  static List<String> texts(String field, List<String> values, int maxValues, int maxBytes) {
    if (values.isEmpty()) {
      return List.of();
    }
    atMost(field, values.size(), "values", maxValues);
    for (int i = 0; i < values.size(); i++) {
      try {
        requiredText("", values.get(i), maxBytes);
      } catch (RejectedException e) {
        throw invalid(field + "[" + i + "]" + e.getMessage());
      }
    }
    return List.copyOf(values);
  }

  static double finite(String field, double value) {
    if (!Double.isFinite(value)) {
      throw invalid(field + " is " + value + "; it must be finite");
    }
    return value;
  }

  static double between(String field, double value, double min, double max) {
    // Written so that NaN fails too.
    if (!(value >= min && value <= max)) {
      throw invalid(
          field + " is " + value + "; it must be from " + plain(min) + " to " + plain(max));
    }
    return value;
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }

  /** Takes an unsigned field, which Java reads as negative when it is large. */
  static int number(String field, int unsigned, int max) {
    if (Integer.compareUnsigned(unsigned, max) > 0) {
      throw invalid(field + " is " + Integer.toUnsignedString(unsigned) + "; the limit is " + max);
    }
    return unsigned;
  }

  static void atMost(String field, int count, String unit, int max) {
    if (count > max) {
      throw invalid(field + " has " + count + " " + unit + "; the limit is " + max);
    }
  }
}
