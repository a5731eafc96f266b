package dev.prefixd.bench.quality;

import dev.prefixd.bench.corpus.Cities;
import dev.prefixd.bench.corpus.Phrases;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.Matching;
import dev.prefixd.client.Near;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.client.Suggestion;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Finding one city among all, some of which share its name. */
final class Places implements Suite {
  static final Contender WORD_INDEX = Contender.reference("a word index");

  private static final int DRAWN = 1000;
  private static final int QUICK_DRAWN = 20;
  private static final int MIN_NAMESAKES = 8;
  private static final double NEAR_KM = 20;
  private static final long SEED = 11;

  private enum Figure implements Side {
    KEYS_BY_POPULATION,
    KEYS_BY_POPULATION_IN_WORDS,
    KEYS_UNIFORM,
    KEYS_UNIFORM_IN_WORDS,
    PARIS,
    STATE,
    NEAR;

    @Override
    public Contender contender() {
      return WORD_INDEX;
    }
  }

  @Override
  public List<Comparison<Side>> table() {
    List<Comparison<Side>> rows = new ArrayList<>(TypedNames.table());
    Collections.addAll(
        rows,
        keys(
            "keys/popular",
            "a city drawn by population",
            Figure.KEYS_BY_POPULATION,
            Figure.KEYS_BY_POPULATION_IN_WORDS),
        keys(
            "keys/uniform",
            "a city drawn uniformly",
            Figure.KEYS_UNIFORM,
            Figure.KEYS_UNIFORM_IN_WORDS),
        first(
            "places/paris",
            "\"paris tx\": Paris in Texas is first",
            Figure.PARIS,
            Target.atLeast(100)),
        first(
            "places/state",
            "a shared name and a state: that place is first",
            Figure.STATE,
            Target.NONE),
        first(
            "places/near",
            "a shared name, within 20 km: that place is first",
            Figure.NEAR,
            Target.atLeast(90)));
    return rows;
  }

  static Comparison<Side> keys(String id, String work, Side ours, Side words) {
    return new Comparison<>(id, work, Unit.KEYSTROKES, ours, words, Target.withinTimes(1));
  }

  private static Comparison<Side> first(String id, String work, Side ours, Target target) {
    return new Comparison<>(id, work, Unit.PERCENT, ours, null, target);
  }

  @Override
  public Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    run.progress("loading");
    List<Entry> cities =
        Cities.load().stream()
            .filter(city -> !run.isQuick() || "US".equals(city.fields().get(Cities.COUNTRY)))
            .toList();
    List<Entry> namesakes = namesakes(cities);
    run.note(
        String.format(
            Locale.ROOT,
            "Places: %,d, of which %,d are US places whose name %d or more of those have.",
            cities.size(),
            namesakes.size(),
            MIN_NAMESAKES));
    SplittableRandom random = new SplittableRandom(SEED);
    int count = run.isQuick() ? QUICK_DRAWN : DRAWN;
    List<Entry> popular = draw(cities, Entry::weight, count, random);
    List<Entry> uniform = draw(cities, city -> 1, count, random);
    try (ServerProcess server = run.serve("--in-memory");
        PrefixClient client = Clients.connect(server.address())) {
      Index ours = Clients.loaded(client, "relevance", Matching.RELEVANCE, cities);
      Index words = Clients.loaded(client, "words", Matching.WORDS, cities);
      Predicate<Entry> foundByState =
          city ->
              isFirst(
                  ours,
                  SuggestQuery.prefix(typed(city.term() + " " + state(city))),
                  first -> first.term().equals(city.term()) && state(first).equals(state(city)));
      Predicate<Entry> foundNearby =
          city ->
              isFirst(
                  ours,
                  SuggestQuery.prefix(typed(city.term()))
                      .withNear(Near.of(Cities.around(city, NEAR_KM, random))),
                  first -> first.id().equals(city.id()));
      run.progress("typing");
      Map<Side, Double> figures = new HashMap<>(TypedNames.measure(cities, ours, words, run));
      figures.putAll(
          Map.of(
              Figure.KEYS_BY_POPULATION,
              keystrokes(ours, popular),
              Figure.KEYS_BY_POPULATION_IN_WORDS,
              keystrokes(words, popular),
              Figure.KEYS_UNIFORM,
              keystrokes(ours, uniform),
              Figure.KEYS_UNIFORM_IN_WORDS,
              keystrokes(words, uniform),
              Figure.PARIS,
              foundByState.test(Entry.of("Paris").withField(Cities.REGION, "TX")) ? 100.0 : 0.0,
              Figure.STATE,
              Scores.percent(namesakes, foundByState),
              Figure.NEAR,
              Scores.percent(namesakes, foundNearby)));
      return figures;
    }
  }

  private static List<Entry> namesakes(List<Entry> cities) {
    return cities.stream()
        .filter(city -> "US".equals(city.fields().get(Cities.COUNTRY)))
        .collect(Collectors.groupingBy(Entry::term, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(places -> places.size() >= MIN_NAMESAKES)
        .flatMap(List::stream)
        .toList();
  }

  private static List<Entry> draw(
      List<Entry> cities, ToDoubleFunction<Entry> chance, int count, SplittableRandom random) {
    double[] running = cities.stream().mapToDouble(chance).toArray();
    Arrays.parallelPrefix(running, Double::sum);
    return random
        .doubles(count, 0, running[running.length - 1])
        .mapToObj(point -> cities.get(Phrases.firstAbove(running, point)))
        .toList();
  }

  /** The city is known by its id here, so a namesake does not stand for it. */
  private static double keystrokes(Index index, List<Entry> cities) {
    return Attempt.meanKeystrokes(
        cities.stream().map(city -> new Attempt(city.id(), typed(city.term()))).toList(),
        Attempt.shown(index, /* fuzzy= */ false, Entry::id));
  }

  private static boolean isFirst(Index index, SuggestQuery query, Predicate<Entry> wanted) {
    return index.suggest(query).stream().limit(1).map(Suggestion::entry).anyMatch(wanted);
  }

  private static String state(Entry city) {
    return city.fields().getOrDefault(Cities.REGION, "");
  }

  private static String typed(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
