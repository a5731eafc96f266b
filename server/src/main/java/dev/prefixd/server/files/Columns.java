package dev.prefixd.server.files;

import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which columns, or JSON keys, fill each field. */
final class Columns {
  static final Columns NONE = new Columns(List.of(), Map.of());

  private static final String NO_COLUMN = "none";
  private static final Pattern DECORATION = Pattern.compile("(?<=.)\\([^()]*\\)|[^\\p{L}\\p{N}]");

  private final List<String> names;
  private final Map<Field, List<Integer>> positions;

  private Columns(List<String> names, Map<Field, List<Integer>> positions) {
    this.names = List.copyOf(names);
    this.positions = positions;
  }

  /**
   * Gives each field the columns that the user chose for it, or else the one whose heading is
   * likeliest to mean it. A choice that is not among the names is left to {@link #requireChosen}.
   */
  static Columns match(List<String> names, Map<Field, List<String>> chosen) throws IOException {
    Map<Field, List<Integer>> positions = new EnumMap<>(Field.class);
    chosen.forEach(
        (field, choices) ->
            positions.put(
                field, choices.stream().map(c -> find(c, names)).filter(i -> i >= 0).toList()));
    List<String> free = new ArrayList<>(names.stream().map(Columns::normalize).toList());
    positions.values().forEach(taken -> taken.forEach(i -> free.set(i, "")));
    for (Field field : Field.values()) {
      if (!chosen.containsKey(field == Field.PAYLOAD_BASE64 ? Field.PAYLOAD : field)) {
        positions.put(field, likeliest(field, free, names));
      }
    }
    return new Columns(names, positions);
  }

  /** Numbered columns: the first two that the user has not chosen are term and weight. */
  static Columns numbered(int width, Map<Field, List<String>> chosen) throws IOException {
    List<String> numbers = IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList();
    return match(numbers, chosen).withDefaults(chosen, Field.TERM, Field.WEIGHT);
  }

  /** How many fields these headings name, by the usual words or by the user's choice. */
  static long recognized(List<String> headings, Map<Field, List<String>> chosen) {
    return headings.stream().filter(heading -> mayFillAField(heading, chosen)).count();
  }

  static boolean mayFillAField(String heading, Map<Field, List<String>> chosen) {
    String normal = normalize(heading);
    for (Field field : Field.values()) {
      if (field.distance(normal) != Field.NO_MATCH) {
        return true;
      }
    }
    return isChosen(heading, chosen);
  }

  static boolean isChosen(String heading, Map<Field, List<String>> chosen) {
    return chosen.values().stream()
        .flatMap(List::stream)
        .anyMatch(c -> !c.equals(NO_COLUMN) && indexOf(c, List.of(heading)) == 0);
  }

  /** Without case, spacing, punctuation, or a remark in brackets. */
  static String normalize(String heading) {
    String plain = Normalizer.normalize(heading, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return DECORATION.matcher(plain).replaceAll("");
  }

  /** Gives each of these fields, if it is open, the first column that nothing uses. */
  Columns withDefaults(Map<Field, List<String>> chosen, Field... fields) {
    Map<Field, List<Integer>> filled = new EnumMap<>(positions);
    List<Integer> unused = new ArrayList<>(unused());
    for (Field field : fields) {
      if (of(field).isEmpty() && !chosen.containsKey(field) && !unused.isEmpty()) {
        filled.put(field, List.of(unused.remove(0)));
      }
    }
    return new Columns(names, filled);
  }

  void requireChosen(Map<Field, List<String>> chosen) throws IOException {
    for (Map.Entry<Field, List<String>> field : chosen.entrySet()) {
      for (String choice : field.getValue()) {
        if (!choice.equals(NO_COLUMN) && find(choice, names) < 0) {
          throw new IOException(
              "%s %s names none of the columns, which are %s"
                  .formatted(field.getKey().flag(), Cells.quote(choice), Cells.list(names)));
        }
      }
    }
  }

  List<Integer> of(Field field) {
    return positions.getOrDefault(field, List.of());
  }

  /** The position of a field's only column, or -1. */
  int only(Field field) {
    return of(field).isEmpty() ? -1 : of(field).get(0);
  }

  String name(int position) {
    return names.get(position).isEmpty() ? Integer.toString(position + 1) : names.get(position);
  }

  /** What messages call a field's column. */
  String nameOf(Field field) {
    return of(field).isEmpty()
        ? field.label()
        : of(field).stream().map(this::name).collect(Collectors.joining(" + "));
  }

  Map<String, String> used() {
    Map<String, String> used = new LinkedHashMap<>();
    for (Field field : Field.values()) {
      if (!of(field).isEmpty()) {
        used.put(field.label(), nameOf(field));
      }
    }
    return used;
  }

  List<Integer> unused() {
    return IntStream.range(0, names.size())
        .filter(i -> positions.values().stream().noneMatch(taken -> taken.contains(i)))
        .boxed()
        .toList();
  }

  List<String> ignored() {
    return unused().stream().map(this::name).toList();
  }

  private static List<Integer> likeliest(Field field, List<String> headings, List<String> names)
      throws IOException {
    int best = headings.stream().mapToInt(field::distance).min().orElse(Field.NO_MATCH);
    List<Integer> found =
        IntStream.range(0, headings.size())
            .filter(i -> best != Field.NO_MATCH && field.distance(headings.get(i)) == best)
            .boxed()
            .toList();
    if (found.size() > 1 && !field.isList()) {
      throw new IOException(
          "the columns %s could each be the %s; choose one, by name or number, with %s"
              .formatted(
                  Cells.list(found.stream().map(names::get).toList()),
                  field.label(),
                  field.flag()));
    }
    return found;
  }

  private static int find(String choice, List<String> names) {
    int named = choice.equals(NO_COLUMN) ? -1 : indexOf(choice, names);
    if (named < 0 && Numbers.isDigits(choice) && choice.length() < 6) {
      int number = Integer.parseInt(choice);
      return number <= names.size() ? number - 1 : -1;
    }
    return named;
  }

  private static int indexOf(String choice, List<String> names) {
    String normal = normalize(choice);
    // The exact spelling first, which tells "Population (2010)" from "Population (2020)".
    return names.contains(choice) || normal.isEmpty() || choice.contains("(")
        ? names.indexOf(choice)
        : names.stream().map(Columns::normalize).toList().indexOf(normal);
  }
}
