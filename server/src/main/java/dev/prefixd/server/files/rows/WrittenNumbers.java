package dev.prefixd.server.files.rows;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as people write them. NaN stands for text that is not a finite number. */
public final class WrittenNumbers {
  private static final int MAX_LENGTH = 400;
  private static final int MAX_EXACT_DIGITS = 15;
  private static final Pattern WITH_POINT = grammar("\\.", ",");
  private static final Pattern WITH_COMMA = grammar(",", ".");

  private WrittenNumbers() {}

  public static boolean isNumber(String text) {
    return !Double.isNaN(parse(text, Decimal.POINT)) || !Double.isNaN(parse(text, Decimal.COMMA));
  }

  public static double parse(String text, Decimal decimal) {
    if (text.length() <= MAX_EXACT_DIGITS && isDigits(text)) {
      return (double) Long.parseLong(text);
    }
    if (text.length() > MAX_LENGTH) {
      return Double.NaN;
    }
    // East Asian keyboards type full-width marks with their full-width digits.
    String narrow = text.replace('．', '.').replace('，', ',').replace('－', '-');
    Matcher parts = (decimal == Decimal.POINT ? WITH_POINT : WITH_COMMA).matcher(narrow);
    if (!parts.matches()) {
      return Double.NaN;
    }
    StringBuilder plain = new StringBuilder(text.length());
    int mark = parts.start("mark");
    for (int i = 0; i < text.length(); i++) {
      char c = narrow.charAt(i);
      if (i == mark) {
        plain.append('.');
      } else if (c == '−') {
        plain.append('-');
      } else if (Character.isDigit(c)) {
        plain.append(Character.digit(c, 10));
      } else if ("+-eE".indexOf(c) >= 0) {
        plain.append(c);
      }
    }
    double value = Double.parseDouble(plain.toString());
    return Double.isFinite(value) ? value : Double.NaN;
  }

  public static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (!isDigit(text.charAt(i))) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /** Digits are grouped in threes, or in India's twos and a three, and then have no exponent. */
  private static Pattern grammar(String mark, String grouping) {
    String grouped =
        "[1-9]\\d{0,2}(?<by>["
            + grouping
            + " '’_\u00A0\u2009\u202F])(?:(?:\\d{3}\\k<by>)*|(?:\\d{2}\\k<by>)*)\\d{3}(?!.*[eE])";
    return Pattern.compile(
        "[-+−]?(?=%1$s?\\d)(?:\\d*|%2$s)(?:(?<mark>%1$s)\\d*)?(?:[eE][-+]?\\d+)?"
            .formatted(mark, grouped),
        Pattern.UNICODE_CHARACTER_CLASS);
  }
}
