package dev.prefixd.server.index;

import dev.prefixd.server.index.BruteForceReadings.Reading;
import dev.prefixd.server.index.BruteForceText.Form;
import dev.prefixd.server.model.Boost;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.text.Folding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Scores every name of every entry as docs/reference/relevance-rules.md says, and sorts them. */
final class BruteForceRelevance {
  private static final Map<String, BruteForceText> TEXTS = new ConcurrentHashMap<>();

  /** Where a reading finds its words: in the name if {@code field} is "". */
  private record Hit(Reading reading, String field, int place, int next, Span span) {}

  /** A match, and what outranks its score: 0 for a complete one, or else its edits or 1. */
  private record Scored(int tier, long points, Suggestion suggestion) {
    static final Comparator<Scored> ORDER =
        Comparator.comparingInt(Scored::tier).thenComparingLong(scored -> -scored.points);
  }

  private final IndexOptions options;
  private final SuggestQuery query;
  private final BruteForceReadings words;

  BruteForceRelevance(IndexOptions options, SuggestQuery query, Collection<Entry> all) {
    this.options = options;
    this.query = query;
    words = new BruteForceReadings(query, options, wordCounts(options, all), all.size());
  }

  /** How many entries have each word, in a name or a searched field. */
  static Map<String, Integer> wordCounts(IndexOptions options, Collection<Entry> all) {
    Map<String, Integer> counts = new HashMap<>();
    for (Entry entry : all) {
      Stream.concat(
              names(entry).stream(),
              options.searchFields().stream().map(name -> entry.fields().getOrDefault(name, "")))
          .flatMap(text -> textOf(text).words.stream())
          .flatMap(word -> word.spellings().stream())
          .distinct()
          .forEach(word -> counts.merge(word, 1, Integer::sum));
    }
    return counts;
  }

  /** Takes the entries that pass the filter, in entry order. */
  List<Suggestion> rank(Stream<Entry> entries) {
    boolean byWords = query.match().kind() == Match.Kind.PREFIX && !words.typed.isEmpty();
    Set<String> terms = new HashSet<>();
    return entries
        .filter(
            entry -> query.near() == null || km(entry).orElse(20_000) <= query.near().radiusKm())
        .flatMap(
            entry ->
                IntStream.range(0, names(entry).size())
                    .mapToObj(name -> byWords ? byWords(entry, name) : byKey(entry, name))
                    .filter(Objects::nonNull)
                    .min(Scored.ORDER)
                    .stream())
        .sorted(Scored.ORDER.thenComparingDouble(scored -> -scored.suggestion.entry().weight()))
        .map(Scored::suggestion)
        .filter(suggestion -> !query.distinct() || terms.add(suggestion.entry().term()))
        .skip(query.offset())
        .limit(query.limit())
        .toList();
  }

  private Scored byKey(Entry entry, int name) {
    BruteForceMatch match =
        new BruteForceMatch(
            query.match(), Math.max(0, query.maxEdits()), Folding.WORDS, Infix.NONE);
    long points =
        ownPoints(entry)
            + IntStream.range(0, names(entry).size())
                .mapToLong(any -> namePoints(entry, any))
                .max()
                .orElseThrow();
    Suggestion.Relevance relevance = new Suggestion.Relevance(points / 1e6, 0, km(entry), Map.of());
    return match.ways(entry, name == 0 ? "" : names(entry).get(name)).stream()
        .map(
            way ->
                new Scored(
                    way.edits(),
                    points,
                    new Suggestion(entry, way.edits(), way.alias(), way.highlights(), relevance)))
        .findFirst()
        .orElse(null);
  }

  private Scored byWords(Entry entry, int name) {
    BruteForceText text = textOf(names(entry).get(name));
    Hit[] placed = place(entry, text);
    List<Hit> hits = Arrays.stream(placed).filter(Objects::nonNull).distinct().toList();
    int missing = Collections.frequency(Arrays.asList(placed), null);
    if (words.needed.stream().allMatch(word -> placed[word] == null)
        || (missing > 0 && query.allWords())) {
      return null;
    }
    long points = ownPoints(entry) + namePoints(entry, name);
    for (int word = 0; word < placed.length; word++) {
      Hit hit = placed[word];
      if (hit != null) {
        points +=
            round(
                words.rarities[word]
                    * (hit.reading.way().quality * (hit.field.isEmpty() ? 1 : 0.6)));
        Hit before = word == 0 ? null : placed[word - 1];
        boolean inName = before != null && before.field.isEmpty() && hit.field.isEmpty();
        points += inName && (before.equals(hit) || before.next == hit.place) ? round(0.5) : 0;
      }
    }
    boolean wholeInName =
        missing == 0
            && hits.stream().allMatch(hit -> hit.field.isEmpty() && hit.reading.way().isWhole());
    points +=
        wholeInName && hits.stream().mapToInt(hit -> hit.next - hit.place).sum() == text.places
            ? round(2.5)
            : 0;

    Map<String, List<Span>> spans = new TreeMap<>();
    hits.stream()
        .sorted(Comparator.comparingInt(hit -> hit.span.start()))
        .forEach(
            hit -> addSpan(spans.computeIfAbsent(hit.field, field -> new ArrayList<>()), hit.span));
    List<Span> inName = spans.remove("");
    boolean complete =
        missing == 0
            && inName != null
            && hits.stream().allMatch(hit -> hit.reading.way().isComplete());
    return new Scored(
        complete ? 0 : 1,
        points,
        new Suggestion(
            entry,
            hits.stream().mapToInt(hit -> hit.reading.way().edits).sum(),
            name == 0 || inName == null ? "" : names(entry).get(name),
            inName == null ? List.of(new Span(0, 0)) : inName,
            new Suggestion.Relevance(points / 1e6, missing, km(entry), spans)));
  }

  /** For each typed word, where it is found; null if nowhere. */
  private Hit[] place(Entry entry, BruteForceText name) {
    List<List<Hit>> turns = new ArrayList<>();
    for (Reading reading : words.readings) {
      turns.add(hits(reading, "", name));
      turns.add(
          options.searchFields().stream()
              .flatMap(
                  field ->
                      hits(reading, field, textOf(entry.fields().getOrDefault(field, ""))).stream())
              .toList());
    }
    turns.removeIf(List::isEmpty);
    turns.sort(
        Comparator.comparing(
            hits -> hits.get(0),
            Comparator.<Hit, Boolean>comparing(hit -> !hit.reading.way().isComplete())
                .thenComparing(
                    hit ->
                        hit.reading.way().isComplete()
                            && hit.reading.from() == words.typed.size() - 1)
                .thenComparing(hit -> !hit.field.isEmpty())
                .thenComparingInt(hit -> hit.reading.from() - hit.reading.to())
                .thenComparing(hit -> hit.reading.way())
                .thenComparingInt(hit -> hit.reading.from())));
    Hit[] placed = new Hit[words.typed.size()];
    for (List<Hit> hits : turns) {
      Reading reading = hits.get(0).reading;
      List<Hit> free =
          hits.stream()
              .filter(
                  hit ->
                      Arrays.stream(placed)
                          .noneMatch(
                              other ->
                                  other != null
                                      && other.field.equals(hit.field)
                                      && other.place < hit.next
                                      && hit.place < other.next))
              .toList();
      if (!free.isEmpty()
          && Arrays.stream(placed, reading.from(), reading.to()).allMatch(Objects::isNull)) {
        Hit before = reading.from() == 0 ? null : placed[reading.from() - 1];
        Predicate<Hit> follows =
            hit ->
                before != null
                    && before.field.isEmpty()
                    && hit.field.isEmpty()
                    && hit.place == before.next;
        Arrays.fill(
            placed,
            reading.from(),
            reading.to(),
            free.stream().filter(follows).findFirst().orElse(free.get(0)));
      }
    }
    return placed;
  }

  private static List<Hit> hits(Reading reading, String field, BruteForceText text) {
    List<Hit> hits = new ArrayList<>();
    List<Form> forms =
        reading.ofParts()
            ? Stream.concat(
                    text.parts.stream(), text.joins.stream().map(BruteForceText.Joined::form))
                .toList()
            : text.words;
    for (int at = 0; at < forms.size(); at++) {
      Form form = forms.get(at);
      for (String spelling : reading.ofParts() ? List.of(form.text()) : form.spellings()) {
        int letters = reading.letters().applyAsInt(spelling);
        if (letters > 0) {
          Span span = text.spanOfStart(form, letters, !spelling.equals(form.text()));
          hits.add(new Hit(reading, field, form.place(), form.next(), span));
        }
      }
      for (List<String> phrase : reading.phrases()) {
        List<Form> run = forms.stream().skip(at).limit(phrase.size()).toList();
        if (run.size() == phrase.size()
            && IntStream.range(0, run.size())
                .allMatch(i -> run.get(i).spellings().contains(phrase.get(i)))) {
          Form last = run.get(run.size() - 1);
          hits.add(
              new Hit(
                  reading, field, form.place(), last.next(), text.span(form.start(), last.end())));
        }
      }
    }
    hits.sort(Comparator.comparingInt(Hit::place));
    return hits;
  }

  private static void addSpan(List<Span> spans, Span next) {
    Span last =
        spans.isEmpty() || spans.get(spans.size() - 1).end() < next.start()
            ? next
            : spans.remove(spans.size() - 1);
    spans.add(new Span(last.start(), Math.max(last.end(), next.end())));
  }

  private long ownPoints(Entry entry) {
    long points = round(StrictMath.log1p(Math.max(0, entry.weight())));
    for (Boost boost : query.boosts()) {
      points += entry.tags().contains(boost.tag()) ? round(StrictMath.log(boost.factor())) : 0;
    }
    return points
        - (query.near() == null
            ? 0
            : round(2.5 * StrictMath.log1p(km(entry).orElse(20_000) / query.near().scaleKm())));
  }

  private static long namePoints(Entry entry, int name) {
    return -round(2 * StrictMath.log1p(textOf(names(entry).get(name)).words.size()))
        - (name == 0 ? 0 : round(0.3));
  }

  private OptionalDouble km(Entry entry) {
    if (query.near() == null || entry.location() == null) {
      return OptionalDouble.empty();
    }
    Location from = query.near().location();
    Location to = entry.location();
    double north = StrictMath.sin(StrictMath.toRadians(to.latitude() - from.latitude()) / 2);
    double east = StrictMath.sin(StrictMath.toRadians(to.longitude() - from.longitude()) / 2);
    double widths =
        StrictMath.cos(StrictMath.toRadians(from.latitude()))
            * StrictMath.cos(StrictMath.toRadians(to.latitude()));
    return OptionalDouble.of(
        2 * 6371 * StrictMath.asin(Math.sqrt(Math.min(1, north * north + widths * east * east))));
  }

  private static List<String> names(Entry entry) {
    return Stream.concat(Stream.of(entry.term()), entry.aliases().stream()).toList();
  }

  private static BruteForceText textOf(String text) {
    if (TEXTS.size() > 20_000) {
      TEXTS.clear();
    }
    return TEXTS.computeIfAbsent(text, BruteForceText::new);
  }

  private static long round(double term) {
    return Math.round(term * 1e6);
  }
}
