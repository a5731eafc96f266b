package dev.prefixd.server.files;

import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which columns, or JSON keys, fill each field. */
final class Columns {
  static final Columns NONE = new Columns(List.of(), Map.of(), Map.of());

  private static final String NO_COLUMN = "none";
  private static final Pattern DECORATION = Pattern.compile("(?<=.)\\([^()]*\\)|[^\\p{L}\\p{N}]");

  /** Headings that mean the term only if its values are not numbers with text beside them. */
  private static final Set<String> OFTEN_NUMERIC = Set.of("value", "label", "item", "entry");

  private final List<Column> all;
  private final Map<Field, List<Integer>> positions;
  private final Map<String, Integer> fields;

  private Columns(
      List<Column> all, Map<Field, List<Integer>> positions, Map<String, Integer> fields) {
    this.all = List.copyOf(all);
    this.positions = positions;
    this.fields = fields;
  }

  /**
   * Gives each field the columns that the user chose for it, or else the one whose heading is
   * likeliest to mean it. A choice that is not among the names is left to {@link #requireChosen}.
   */
  static Columns match(List<Column> all, Map<Field, List<String>> chosen) throws IOException {
    Map<Field, List<Integer>> positions = new EnumMap<>(Field.class);
    chosen.forEach(
        (field, choices) ->
            positions.put(
                field, choices.stream().map(c -> locate(c, all)).filter(i -> i >= 0).toList()));
    List<String> free = new ArrayList<>(all.stream().map(Column::heading).toList());
    // A column that is stored as a field keeps whatever other use its heading gives it.
    for (Field field : EnumSet.complementOf(EnumSet.of(Field.FIELDS))) {
      positions.getOrDefault(field, List.of()).forEach(i -> free.set(i, ""));
    }
    int numericValue = chosen.containsKey(Field.TERM) ? -1 : disqualifyNumbers(all, free);
    List<String> names = all.stream().map(Column::name).toList();
    for (Field field : Field.values()) {
      if (!chosen.containsKey(field == Field.PAYLOAD_BASE64 ? Field.PAYLOAD : field)) {
        positions.put(field, likeliest(field, free, names));
      }
    }
    Columns columns = new Columns(all, positions, Map.of());
    return columns.isOpen(Field.WEIGHT, chosen)
        ? columns.with(Field.WEIGHT, numericValue)
        : columns;
  }

  /**
   * Keeps the numbers of "Country,Value" from being the terms, by blanking their heading.
   *
   * @return the position of such a "value" column, which is fit to be the weight, or -1
   */
  private static int disqualifyNumbers(List<Column> all, List<String> headings) {
    int best = headings.stream().mapToInt(Field.TERM::distance).min().orElse(Field.NO_MATCH);
    int value = -1;
    if (all.stream().anyMatch(Column::holdsText)) {
      for (int i = 0; i < all.size(); i++) {
        String heading = headings.get(i);
        if (OFTEN_NUMERIC.contains(heading)
            && Field.TERM.distance(heading) == best
            && all.get(i).holdsNumbers()) {
          value = heading.equals("value") ? i : value;
          headings.set(i, "");
        }
      }
    }
    return value;
  }

  /** Whether the user chose columns by name, and these headings have all of those names. */
  static boolean hasEveryChosenName(List<String> headings, Map<Field, List<String>> chosen) {
    List<String> names =
        chosen.values().stream()
            .flatMap(List::stream)
            .filter(choice -> !choice.equals(NO_COLUMN) && !Numbers.isDigits(choice))
            .toList();
    return !names.isEmpty() && names.stream().allMatch(name -> indexOf(name, headings) >= 0);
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

  /** Whether a field has no column, and the user has not said that it should have none. */
  boolean isOpen(Field field, Map<Field, List<String>> chosen) {
    return of(field).isEmpty() && !chosen.containsKey(field);
  }

  /** Gives a field this column. A position of -1 changes nothing. */
  Columns with(Field field, int position) {
    return position < 0 ? this : with(field, List.of(position), fields);
  }

  private Columns with(Field field, List<Integer> taken, Map<String, Integer> named) {
    Map<Field, List<Integer>> filled = new EnumMap<>(positions);
    filled.put(field, taken);
    return new Columns(all, filled, named);
  }

  /** Names the stored fields. It comes last, since they may take every column that is left. */
  Columns withFields(StoredFields stored) throws IOException {
    Map<String, Integer> named = new LinkedHashMap<>();
    stored.columns().forEach((name, choice) -> named.put(name, locate(choice, all)));
    named.values().removeIf(position -> position < 0);
    for (int i : stored.rest() ? unused() : List.<Integer>of()) {
      Column column = all.get(i);
      if (!column.heading().isEmpty()
          && named.put(StoredFields.nameFor(column.shortName()), i) != null) {
        throw new IOException(
            "two columns would be the field %s; name one with --fields NAME=COLUMN"
                .formatted(Cells.quote(column.shortName())));
      }
    }
    return with(Field.FIELDS, List.copyOf(named.values()), named);
  }

  /** The position of each stored field, by its name. */
  Map<String, Integer> fields() {
    return fields;
  }

  /** Gives the term, if it is open, the first column that nothing uses. */
  Columns withDefaultTerm(Map<Field, List<String>> chosen) {
    return isOpen(Field.TERM, chosen) ? with(Field.TERM, firstUnused()) : this;
  }

  /** Gives the weight, if it is open, the first column that nothing uses, unless that is text. */
  Columns withDefaultWeight(Map<Field, List<String>> chosen) {
    int next = firstUnused();
    return isOpen(Field.WEIGHT, chosen) && next >= 0 && !all.get(next).holdsText()
        ? with(Field.WEIGHT, next)
        : this;
  }

  /** Points out the columns that could give weights to a file that got none. */
  List<String> weightAdvice(Map<Field, List<String>> chosen) {
    List<String> numeric =
        unused().stream().filter(i -> all.get(i).holdsNumbers()).map(this::name).toList();
    return isOpen(Field.WEIGHT, chosen) && !numeric.isEmpty()
        ? List.of("no column is the weight; --weight could take it from " + Cells.list(numeric))
        : List.of();
  }

  void requireChosen(Map<Field, List<String>> chosen) throws IOException {
    for (Map.Entry<Field, List<String>> field : chosen.entrySet()) {
      for (String choice : field.getValue()) {
        if (!choice.equals(NO_COLUMN) && locate(choice, all) < 0) {
          throw new IOException(
              "%s %s names none of the columns, which are %s"
                  .formatted(
                      field.getKey().flag(),
                      Cells.quote(choice),
                      Cells.list(all.stream().map(Column::name).toList())));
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
    String name = all.get(position).name();
    return name.isEmpty() ? Integer.toString(position + 1) : name;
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

  boolean isUsed(int position) {
    return positions.values().stream().anyMatch(taken -> taken.contains(position));
  }

  List<Integer> unused() {
    return IntStream.range(0, all.size()).filter(i -> !isUsed(i)).boxed().toList();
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

  private int firstUnused() {
    return unused().stream().findFirst().orElse(-1);
  }

  private static int locate(String choice, List<Column> all) {
    int position = find(choice, all.stream().map(Column::name).toList());
    return position >= 0 ? position : find(choice, all.stream().map(Column::shortName).toList());
  }

  /** The position that a name, or a number from 1, stands for; or -1. */
  static int find(String choice, List<String> names) {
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
    // A column's number has no other spelling, or the cell "-1" would pass for the heading "1".
    boolean isPosition = choice.length() <= 3 && Numbers.isDigits(choice);
    return names.contains(choice) || normal.isEmpty() || choice.contains("(") || isPosition
        ? names.indexOf(choice)
        : names.stream().map(Columns::normalize).toList().indexOf(normal);
  }
}
