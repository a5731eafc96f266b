package dev.prefixd.server.rpc;

import com.google.common.base.Utf8;
import dev.prefixd.server.model.RejectedException;
import java.util.List;

/**
 * The fixed limits of the protocol. Each check returns its value, or throws INVALID_ARGUMENT with a
 * message that starts with the field's name.
 */
final class Checks {
  static final int MAX_MESSAGE_BYTES = 4 << 20;
  static final int MAX_TERM_BYTES = 4096;
  static final int MAX_ID_BYTES = 256;
  static final int MAX_TAG_BYTES = 256;
  static final int MAX_LIST_SIZE = 64;
  static final int MAX_PAYLOAD_BYTES = 64 << 10;
  static final int MAX_SUGGESTIONS = 1000;
  static final int MAX_EDITS = 2;

  /** For patterns and text with edits, whose matchers keep state for each code point. */
  static final int MAX_MATCHER_CODE_POINTS = 256;

  private Checks() {}

  static RejectedException invalid(String message) {
    return new RejectedException(RejectedException.Reason.INVALID_ARGUMENT, message);
  }

  static String text(String field, String value, int maxBytes) {
    int bytes;
    try {
      bytes = Utf8.encodedLength(value);
    } catch (IllegalArgumentException e) {
      // Only text that never crossed the wire can get here: from a file, or an in-process channel.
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

  /** Tags or aliases. */
  static List<String> texts(String field, List<String> values, int maxBytes) {
    if (values.isEmpty()) {
      return List.of();
    }
    atMost(field, values.size(), "values", MAX_LIST_SIZE);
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
