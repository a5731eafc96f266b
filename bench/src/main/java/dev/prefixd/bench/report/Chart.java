package dev.prefixd.bench.report;

import com.google.common.xml.XmlEscapers;
import com.google.errorprone.annotations.FormatMethod;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.DoubleStream;

/** An SVG bar chart of how many times as good prefixd is as each peer, on a logarithmic axis. */
final class Chart {
  private static final int WIDTH = 960;
  private static final int MARGIN = 16;
  private static final int PLOT_LEFT = 500;
  private static final int PLOT_RIGHT = 880;
  private static final int TOP = 76;
  private static final int LINE = 20;
  private static final String INK = "#1f2328";
  private static final String GRID = "#d8dee4";
  private static final String AHEAD = "#2b6cb0";
  private static final String SHORT = "#dd6b20";

  private final StringBuilder svg = new StringBuilder();
  private final List<Report> reports;
  private final int lowestPower;
  private final int highestPower;

  private Chart(List<Report> all) {
    reports = all.stream().filter(report -> !bars(report).isEmpty()).toList();
    DoubleSummaryStatistics range =
        reports.stream()
            .flatMap(report -> bars(report).stream())
            .flatMapToDouble(row -> DoubleStream.of(row.advantage(), targetOrOne(row)))
            .summaryStatistics();
    lowestPower = (int) Math.floor(Math.log10(Math.min(1, range.getMin())));
    highestPower = (int) Math.ceil(Math.log10(Math.max(10, range.getMax())));
  }

  static String draw(List<Report> reports) {
    return new Chart(reports).draw();
  }

  private String draw() {
    int bottom = TOP + LINE * reports.stream().mapToInt(report -> bars(report).size() + 1).sum();
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-size='12'"
            + " font-family='sans-serif'>",
        WIDTH, bottom + MARGIN);
    box(0, 0, WIDTH, bottom + MARGIN, "#ffffff");
    text(MARGIN, 24, "font-weight='bold' font-size='15'", "prefixd beside its peers");
    text(
        MARGIN,
        44,
        "",
        "Times as fast, or as small. A black tick is the target; orange is a miss or a peer ahead.");
    for (int power = lowestPower; power <= highestPower; power++) {
      double ratio = Math.pow(10, power);
      box(x(ratio), TOP - 4, 1, bottom - TOP + 4, power == 0 ? INK : GRID);
      text(x(ratio), TOP - 10, "text-anchor='middle'", Unit.round(ratio) + "×");
    }
    int y = TOP;
    for (Report report : reports) {
      text(MARGIN, y + 14, "font-weight='bold'", report.name());
      y += LINE;
      for (Row row : bars(report)) {
        bar(row, y, report.misses(row) || row.advantage() < 1);
        y += LINE;
      }
    }
    return svg + "</svg>\n";
  }

  private void bar(Row row, int y, boolean fallsShort) {
    String peer = Objects.requireNonNull(row.best()).label();
    text(MARGIN + 12, y + 14, "", row.work() + " · " + peer);
    int start = Math.min(x(1), x(row.advantage()));
    int end = Math.max(x(1), x(row.advantage()));
    box(start, y + 4, end - start, LINE - 7, fallsShort ? SHORT : AHEAD);
    if (row.target().kind() == Target.Kind.TIMES_AS_GOOD) {
      box(x(row.target().bound()) - 1, y + 1, 3, LINE - 1, INK);
    }
    text(WIDTH - MARGIN, y + 14, "text-anchor='end'", Unit.round(row.advantage()) + "×");
  }

  private int x(double ratio) {
    double share = (Math.log10(ratio) - lowestPower) / (highestPower - lowestPower);
    return PLOT_LEFT + (int) Math.round(share * (PLOT_RIGHT - PLOT_LEFT));
  }

  private void box(int x, int y, int width, int height, String colour) {
    add("<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/>", x, y, width, height, colour);
  }

  private void text(int x, int y, String style, String text) {
    String escaped = XmlEscapers.xmlContentEscaper().escape(text);
    add("<text x='%d' y='%d' fill='%s' %s>%s</text>", x, y, INK, style, escaped);
  }

  @FormatMethod
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static double targetOrOne(Row row) {
    return row.target().kind() == Target.Kind.TIMES_AS_GOOD ? row.target().bound() : 1;
  }

  private static List<Row> bars(Report report) {
    return report.rows().stream()
        .filter(row -> row.isBesidePeer() && !row.unit().isShare() && row.unit() != Unit.KEYSTROKES)
        .filter(row -> Double.isFinite(Math.log(row.advantage())))
        .toList();
  }
}
