package dev.prefixd.server.rpc.wire;

import static dev.prefixd.server.model.Limits.MAX_TAGS;
import static dev.prefixd.server.model.Limits.MAX_TAG_BYTES;

import dev.prefixd.server.model.EntryRules;
import dev.prefixd.server.model.InvalidField;
import dev.prefixd.server.model.RejectedException;
import java.math.BigDecimal;
import java.util.List;

/**
 * Holds fields to the fixed limits of the protocol. Each check returns its value, or throws
 * INVALID_ARGUMENT with a message that starts with the field's name.
 */
public final class Checks {
  private Checks() {}

  public static RejectedException invalid(String message) {
    return new RejectedException(RejectedException.Reason.INVALID_ARGUMENT, message);
  }

  /** One of the {@link EntryRules}, applied to a field at the top of a request. */
  public interface Rule {
    void check() throws InvalidField;
  }

  public static void require(Rule rule) {
    try {
      rule.check();
    } catch (InvalidField e) {
      throw e.in("");
    }
  }

  public static String text(String field, String value, int maxBytes) {
    require(() -> EntryRules.text(field, value, maxBytes));
    return value;
  }

  public static String requiredText(String field, String value, int maxBytes) {
    require(() -> EntryRules.requiredText(field, value, maxBytes));
    return value;
  }

  public static RejectedException unknown(String field, int enumNumber) {
    return invalid(field + " has the unknown value " + enumNumber);
  }

  public static List<String> tags(String field, List<String> values) {
    return texts(field, values, MAX_TAGS, MAX_TAG_BYTES);
  }

  static List<String> texts(String field, List<String> values, int maxValues, int maxBytes) {
    require(() -> EntryRules.texts(field, values, maxValues, maxBytes));
    return List.copyOf(values);
  }

  public static double finite(String field, double value) {
    if (!Double.isFinite(value)) {
      throw invalid(field + " is " + value + "; it must be finite");
    }
    return value;
  }

  public static double between(String field, double value, double min, double max) {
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
  public static int number(String field, int unsigned, int max) {
    if (Integer.compareUnsigned(unsigned, max) > 0) {
      throw invalid(field + " is " + Integer.toUnsignedString(unsigned) + "; the limit is " + max);
    }
    return unsigned;
  }

  public static void atMost(String field, int count, String unit, int max) {
    if (count > max) {
      throw invalid(field + " has " + count + " " + unit + "; the limit is " + max);
    }
  }
}
