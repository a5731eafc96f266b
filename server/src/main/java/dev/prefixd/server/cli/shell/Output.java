package dev.prefixd.server.cli.shell;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --json} flag, and a command's results in either form. */
public final class Output {
  /** Doubles hold every whole number below this. */
  private static final double EXACT_INTEGERS = 0x1p53;

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(names = "--json", description = "Print JSON, one object a line.")
  boolean json;

  public boolean isJson() {
    return json;
  }

  public Console console() {
    return Console.of(command);
  }

  /** Prints the text, or with {@code --json} the object. */
  public void result(String text, @Nullable Object... namesAndValues) {
    if (json) {
      object(namesAndValues);
    } else {
      row(text);
    }
  }

  public void row(Object... cells) {
    StringJoiner line = new StringJoiner("\t", "", "\n");
    for (Object cell : cells) {
      line.add(safe(plain(cell)));
    }
    console().print(line.toString());
  }

  public void object(@Nullable Object... namesAndValues) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      fields.put(String.valueOf(namesAndValues[i]), namesAndValues[i + 1]);
    }
    object(fields);
  }

  public void object(Map<String, ?> fields) {
    row(Json.of(fields));
  }

  public void table(List<String> headings, List<? extends List<?>> rows) {
    List<List<String>> lines = new ArrayList<>(List.of(headings));
    rows.forEach(row -> lines.add(row.stream().map(cell -> safe(plain(cell))).toList()));
    int[] widths = new int[headings.size()];
    for (List<String> line : lines) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], line.get(i).length());
      }
    }
    for (List<String> line : lines) {
      StringBuilder text = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        text.append(line.get(i)).append(" ".repeat(widths[i] - line.get(i).length() + 2));
      }
      row(text.toString().stripTrailing());
    }
  }

  public void note(String message) {
    console().flush();
    console().note(message);
  }

  /** A value as text: a whole weight as 2100000, not 2100000.0 or 2.1E6. */
  public static String plain(Object value) {
    if (!(value instanceof Double number) || !(Math.abs(number) < EXACT_INTEGERS)) {
      return value.toString();
    }
    if (number == Math.rint(number)) {
      return Long.toString(number.longValue());
    }
    return Math.abs(number) < 1 ? number.toString() : BigDecimal.valueOf(number).toPlainString();
  }

  private String safe(String text) {
    return console().isTerminal() ? Escapes.forTerminal(text) : text;
  }
}
