package dev.prefixd.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;

/** What a figure counts. More is better for a rate or a share, and less for all else. */
public enum Unit {
  MICROS(" µs"),
  MILLIS(" ms"),
  SECONDS(" s"),
  BYTES(" B"),
  MEGABYTES(" MB"),
  KEYSTROKES(" keys"),
  PER_SECOND(" /s"),
  PERCENT("%"),
  /** A share of which less is better. */
  PERCENT_FAILED("%");

  private final String symbol;

  Unit(String symbol) {
    this.symbol = symbol;
  }

  /** How many times as good {@code ours} is. */
  double advantage(double ours, double theirs) {
    return this == PER_SECOND || this == PERCENT ? ours / theirs : theirs / ours;
  }

  boolean isShare() {
    return this == PERCENT || this == PERCENT_FAILED;
  }

  String format(double figure) {
    return round(figure) + symbol;
  }

  /** Three significant digits, which is more than a rerun reproduces. */
  static String round(double figure) {
    if (!Double.isFinite(figure)) {
      return "n/a";
    }
    return new DecimalFormat("#,##0.######", DecimalFormatSymbols.getInstance(Locale.ROOT))
        .format(BigDecimal.valueOf(figure).round(new MathContext(3)));
  }
}
