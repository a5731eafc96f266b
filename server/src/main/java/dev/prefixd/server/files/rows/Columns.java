package dev.prefixd.server.files.rows;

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
public final class Columns {
  public static final Columns NONE = new Columns(List.of(), Map.of(), Map.of());

  private static final String NO_COLUMN = "none";
  private static final Pattern DECORATION = Pattern.compile("(?<=.)\\([^()]*\\)|[^\\p{L}\\p{N}]");

  /** Headings that mean the term only if its values are not numbers with text beside them. */
  private static final Set<String> OFTEN_NUMERIC = Set.of("value", "label", "item", "entry");

  private final List<Column> all;
  private final Map<EntryField, List<Integer>> positions;
  private final Map<String, Integer> fields;

  private Columns(
      List<Column> all, Map<EntryField, List<Integer>> positions, Map<String, Integer> fields) {
    this.all = List.copyOf(all);
    this.positions = positions;
    this.fields = fields;
  }

  /**
   * Gives each field the columns that the user chose for it, or else the one whose heading is
   * likeliest to mean it. A choice that is not among the names is left to {@link #requireChosen}.
   */
  public static Columns match(List<Column> all, Map<EntryField, List<String>> chosen)
      throws IOException {
    Map<EntryField, List<Integer>> positions = new EnumMap<>(EntryField.class);
    chosen.forEach(
        (field, choices) ->
            positions.put(
                field, choices.stream().map(c -> locate(c, all)).filter(i -> i >= 0).toList()));
    List<String> free = new ArrayList<>(all.stream().map(Column::heading).toList());
    // A column that is stored as a field keeps whatever other use its heading gives it.
    for (EntryField field : EnumSet.complementOf(EnumSet.of(EntryField.FIELDS))) {
      positions.getOrDefault(field, List.of()).forEach(i -> free.set(i, ""));
    }
    int numericValue = chosen.containsKey(EntryField.TERM) ? -1 : disqualifyNumbers(all, free);
    List<String> names = all.stream().map(Column::name).toList();
    for (EntryField field : EntryField.values()) {
      if (!chosen.containsKey(field == EntryField.PAYLOAD_BASE64 ? EntryField.PAYLOAD : field)) {
        positions.put(field, likeliest(field, free, names));
      }
    }
    Columns columns = new Columns(all, positions, Map.of());
    return columns.isOpen(EntryField.WEIGHT, chosen)
        ? columns.with(EntryField.WEIGHT, numericValue)
        : columns;
  }

  /**
   * Keeps the numbers of "Country,Value" from being the terms, by blanking their heading.
   *
   * @return the position of such a "value" column, which is fit to be the weight, or -1
   */
  private static int disqualifyNumbers(List<Column> all, List<String> headings) {
    int best =
        headings.stream().mapToInt(EntryField.TERM::distance).min().orElse(EntryField.NO_MATCH);
    int value = -1;
    if (all.stream().anyMatch(Column::holdsText)) {
      for (int i = 0; i < all.size(); i++) {
        String heading = headings.get(i);
        if (OFTEN_NUMERIC.contains(heading)
            && EntryField.TERM.distance(heading) == best
            && all.get(i).holdsNumbers()) {
          value = heading.equals("value") ? i : value;
          headings.set(i, "");
        }
      }
    }
    return value;
  }

  /** Whether the user chose columns by name, and these headings have all of those names. */
  public static boolean hasEveryChosenName(
      List<String> headings, Map<EntryField, List<String>> chosen) {
    List<String> names =
        chosen.values().stream()
            .flatMap(List::stream)
            .filter(choice -> !choice.equals(NO_COLUMN) && !WrittenNumbers.isDigits(choice))
            .toList();
    return !names.isEmpty() && names.stream().allMatch(name -> indexOf(name, headings) >= 0);
  }

  /** How many fields these headings name, by the usual words or by the user's choice. */
  public static long recognized(List<String> headings, Map<EntryField, List<String>> chosen) {
    return headings.stream().filter(heading -> mayFillAField(heading, chosen)).count();
  }

  public static boolean mayFillAField(String heading, Map<EntryField, List<String>> chosen) {
    String normal = normalize(heading);
    for (EntryField field : EntryField.values()) {
      if (field.distance(normal) != EntryField.NO_MATCH) {
        return true;
      }
    }
    return isChosen(heading, chosen);
  }

  public static boolean isChosen(String heading, Map<EntryField, List<String>> chosen) {
    return chosen.values().stream()
        .flatMap(List::stream)
        .anyMatch(c -> !c.equals(NO_COLUMN) && indexOf(c, List.of(heading)) == 0);
  }

  /** Without case, spacing, punctuation, or a remark in brackets. */
  public static String normalize(String heading) {
    String plain = Normalizer.normalize(heading, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    return DECORATION.matcher(plain).replaceAll("");
  }

  /** Whether a field has no column, and the user has not said that it should have none. */
  public boolean isOpen(EntryField field, Map<EntryField, List<String>> chosen) {
    return of(field).isEmpty() && !chosen.containsKey(field);
  }

  /** Gives a field this column. A position of -1 changes nothing. */
  public Columns with(EntryField field, int position) {
    return position < 0 ? this : with(field, List.of(position), fields);
  }

  private Columns with(EntryField field, List<Integer> taken, Map<String, Integer> named) {
    Map<EntryField, List<Integer>> filled = new EnumMap<>(positions);
    filled.put(field, taken);
    return new Columns(all, filled, named);
  }

  /** Names the stored fields. It comes last, since they may take every column that is left. */
  public Columns withFields(StoredFields stored) throws IOException {
    Map<String, Integer> named = new LinkedHashMap<>();
    stored.columns().forEach((name, choice) -> named.put(name, locate(choice, all)));
    named.values().removeIf(position -> position < 0);
    for (int i : stored.rest() ? unused() : List.<Integer>of()) {
      Column column = all.get(i);
      if (!column.heading().isEmpty()
          && named.put(StoredFields.nameFor(column.shortName()), i) != null) {
        throw new IOException(
            "two columns would be the field %s; name one with --fields NAME=COLUMN"
                .formatted(CellText.quote(column.shortName())));
      }
    }
    return with(EntryField.FIELDS, List.copyOf(named.values()), named);
  }

  /** The position of each stored field, by its name. */
  public Map<String, Integer> fields() {
    return fields;
  }

  /** Gives the term, if it is open, the first column that nothing uses. */
  public Columns withDefaultTerm(Map<EntryField, List<String>> chosen) {
    return isOpen(EntryField.TERM, chosen) ? with(EntryField.TERM, firstUnused()) : this;
  }

  /** Gives the weight, if it is open, the first column that nothing uses, unless that is text. */
  public Columns withDefaultWeight(Map<EntryField, List<String>> chosen) {
    int next = firstUnused();
    return isOpen(EntryField.WEIGHT, chosen) && next >= 0 && !all.get(next).holdsText()
        ? with(EntryField.WEIGHT, next)
        : this;
  }

  /** Points out the columns that could give weights to a file that got none. */
  public List<String> weightAdvice(Map<EntryField, List<String>> chosen) {
    List<String> numeric =
        unused().stream().filter(i -> all.get(i).holdsNumbers()).map(this::name).toList();
    return isOpen(EntryField.WEIGHT, chosen) && !numeric.isEmpty()
        ? List.of("no column is the weight; --weight could take it from " + CellText.list(numeric))
        : List.of();
  }

  public void requireChosen(Map<EntryField, List<String>> chosen) throws IOException {
    for (Map.Entry<EntryField, List<String>> field : chosen.entrySet()) {
      for (String choice : field.getValue()) {
        if (!choice.equals(NO_COLUMN) && locate(choice, all) < 0) {
          throw new IOException(
              "%s %s names none of the columns, which are %s"
                  .formatted(
                      field.getKey().flag(),
                      CellText.quote(choice),
                      CellText.list(all.stream().map(Column::name).toList())));
        }
      }
    }
  }

  public List<Integer> of(EntryField field) {
    return positions.getOrDefault(field, List.of());
  }

  /** The position of a field's only column, or -1. */
  public int only(EntryField field) {
    return of(field).isEmpty() ? -1 : of(field).get(0);
  }

  public String name(int position) {
    String name = all.get(position).name();
    return name.isEmpty() ? Integer.toString(position + 1) : name;
  }

  /** What messages call a field's column. */
  public String nameOf(EntryField field) {
    return of(field).isEmpty()
        ? field.label()
        : of(field).stream().map(this::name).collect(Collectors.joining(" + "));
  }

  public Map<String, String> used() {
    Map<String, String> used = new LinkedHashMap<>();
    for (EntryField field : EntryField.values()) {
      if (!of(field).isEmpty()) {
        used.put(field.label(), nameOf(field));
      }
    }
    return used;
  }

  public boolean isUsed(int position) {
    return positions.values().stream().anyMatch(taken -> taken.contains(position));
  }

  public List<Integer> unused() {
    return IntStream.range(0, all.size()).filter(i -> !isUsed(i)).boxed().toList();
  }

  public List<String> ignored() {
    return unused().stream().map(this::name).toList();
  }

  private static List<Integer> likeliest(
      EntryField field, List<String> headings, List<String> names) throws IOException {
    int best = headings.stream().mapToInt(field::distance).min().orElse(EntryField.NO_MATCH);
    List<Integer> found =
        IntStream.range(0, headings.size())
            .filter(i -> best != EntryField.NO_MATCH && field.distance(headings.get(i)) == best)
            .boxed()
            .toList();
    if (found.size() > 1 && !field.isList()) {
      throw new IOException(
          "the columns %s could each be the %s; choose one, by name or number, with %s"
              .formatted(
                  CellText.list(found.stream().map(names::get).toList()),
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
  public static int find(String choice, List<String> names) {
    int named = choice.equals(NO_COLUMN) ? -1 : indexOf(choice, names);
    if (named < 0 && WrittenNumbers.isDigits(choice) && choice.length() < 6) {
      int number = Integer.parseInt(choice);
      return number <= names.size() ? number - 1 : -1;
    }
    return named;
  }

  private static int indexOf(String choice, List<String> names) {
    String normal = normalize(choice);
    // The exact spelling first, which tells "Population (2010)" from "Population (2020)".
    // A column's number has no other spelling, or the cell "-1" would pass for the heading "1".
    boolean isPosition = choice.length() <= 3 && WrittenNumbers.isDigits(choice);
    return names.contains(choice) || normal.isEmpty() || choice.contains("(") || isPosition
        ? names.indexOf(choice)
        : names.stream().map(Columns::normalize).toList().indexOf(normal);
  }
}
