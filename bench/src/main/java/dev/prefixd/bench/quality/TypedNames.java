package dev.prefixd.bench.quality;

import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.corpus.WordNet;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.opensearch.OpenSearch;
import dev.prefixd.bench.quality.QualitySide.Searcher;
import dev.prefixd.bench.quality.Typist.Way;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.client.Index;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.SuggestQuery;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/** Names typed in generated ways, on a relevance index, a word index and OpenSearch. */
final class TypedNames implements Suite {
  private static final int NAMES_PER_WAY = 300;
  private static final int QUICK_NAMES_PER_WAY = 20;
  private static final Pattern THREE_TO_FIVE_WORDS = Pattern.compile("\\S+( \\S+){2,4}");

  private final String source;

  /** Takes the name of the cities or of WordNet. */
  TypedNames(String source) {
    this.source = source;
  }

  @Override
  public List<Comparison<Side>> table() {
    List<Comparison<Side>> rows = new ArrayList<>();
    addFound(rows, "relevance/", Searcher.RELEVANCE);
    addFound(rows, "found/", Searcher.FUZZY);
    addFound(rows, "two-edits/", Searcher.TWO_EDITS);
    rows.add(row("keys/", new QualitySide(Searcher.FUZZY, null, true), Target.NONE));
    for (Way way : Way.values()) {
      rows.add(row("keys/", new QualitySide(Searcher.FUZZY, way, true), Target.NONE));
    }
    rows.add(
        new Comparison<>(
            "relevance-keys",
            "all ways",
            Unit.KEYSTROKES,
            new QualitySide(Searcher.RELEVANCE, null, true),
            new QualitySide(Searcher.FUZZY, null, true),
            Target.withinTimes(1)));
    return rows;
  }

  private static void addFound(List<Comparison<Side>> rows, String family, Searcher ours) {
    rows.add(row(family, new QualitySide(ours, null, false), Target.shareOfAtLeast(97)));
    for (Way way : Way.values()) {
      Target target = Target.shareOfAtLeast(way == Way.MISSPELLED ? 0 : 90);
      rows.add(row(family, new QualitySide(ours, way, false), target));
    }
  }

  private static Comparison<Side> row(String family, QualitySide ours, Target target) {
    Way way = ours.way();
    return Comparison.<Side>besideBestOf(
        family + (way == null ? "all" : way.id),
        way == null ? "all ways" : way.label,
        ours.keystrokes() ? Unit.KEYSTROKES : Unit.PERCENT,
        ours,
        List.of(
            new QualitySide(Searcher.COMPLETION, way, ours.keystrokes()),
            new QualitySide(Searcher.MATCH_BOOL_PREFIX, way, ours.keystrokes())),
        target);
  }

  @Override
  public Map<Side, Double> measure(Set<Side> all, Run run) throws IOException {
    List<QualitySide> sides = Suite.own(all, QualitySide.class);
    if (sides.isEmpty()) {
      return Map.of();
    }
    Corpus corpus =
        run.use(source.equals(Corpora.CITIES) ? Corpora.citiesAsWritten() : WordNet.phrases());
    Map<Way, List<Attempt>> attempts = attempts(corpus, run);
    run.progress("loading");
    try (OpenSearch peer = new OpenSearch("quality-index.json", corpus, run);
        ServerProcess server = run.serve("--in-memory");
        PrefixClient client = Clients.connect(server.address())) {
      Index words = Clients.loaded(client, "words", Matching.WORDS, corpus);
      Index relevance = Clients.loaded(client, "relevance", Matching.RELEVANCE, corpus);
      Map<Side, Double> figures = new HashMap<>();
      for (Searcher searcher : Searcher.values()) {
        run.progress(searcher.name().toLowerCase(Locale.ROOT));
        Function<String, List<Hit>> search =
            remembering(
                switch (searcher) {
                  case FUZZY -> typed -> shown(words, SuggestQuery.prefix(typed).withFuzzy(true));
                  case TWO_EDITS ->
                      typed -> shown(words, SuggestQuery.prefix(typed).withMaxEdits(2));
                  case RELEVANCE -> typed -> shown(relevance, SuggestQuery.prefix(typed));
                  case COMPLETION -> peer.search("quality-completion.json");
                  case MATCH_BOOL_PREFIX -> peer.search("quality-words.json");
                });
        sides.stream()
            .filter(side -> side.searcher() == searcher)
            .forEach(side -> figures.put(side, figure(side, attempts, search)));
      }
      return figures;
    }
  }

  private static List<Hit> shown(Index index, SuggestQuery query) {
    return index.suggest(query.withLimit(Attempt.SHOWN)).stream().map(Clients::hit).toList();
  }

  /** Each way takes the first names, in one shuffled order, in which it changes something. */
  private static Map<Way, List<Attempt>> attempts(Corpus corpus, Run run) throws IOException {
    Corpus names =
        corpus.sample(corpus.size()).without(name -> !THREE_TO_FIVE_WORDS.matcher(name).matches());
    Typist typist = Typist.withRealMisspellings();
    Map<Way, List<Attempt>> attempts = new EnumMap<>(Way.class);
    for (Way way : Way.values()) {
      attempts.put(
          way,
          names
              .terms()
              .flatMap(
                  name -> typist.type(name, way).map(typed -> new Attempt(name, typed)).stream())
              .limit(run.isQuick() ? QUICK_NAMES_PER_WAY : NAMES_PER_WAY)
              .toList());
    }
    run.note(
        "Names typed in each way: at least "
            + attempts.values().stream().mapToInt(List::size).min().orElseThrow()
            + ".");
    return attempts;
  }

  private static double figure(
      QualitySide side, Map<Way, List<Attempt>> attempts, Function<String, List<Hit>> search) {
    ToDoubleFunction<Attempt> score =
        attempt ->
            side.keystrokes() ? attempt.keystrokes(search) : attempt.isFound(search) ? 100 : 0;
    return attempts.entrySet().stream()
        .filter(way -> side.way() == null || side.way() == way.getKey())
        .mapToDouble(
            way -> way.getValue().parallelStream().mapToDouble(score).average().orElse(Double.NaN))
        .average()
        .orElseThrow();
  }

  /** Many attempts start with the same letters, which need be asked only once. */
  static Function<String, List<Hit>> remembering(Function<String, List<Hit>> search) {
    Map<String, List<Hit>> answers = new ConcurrentHashMap<>();
    return typed -> answers.computeIfAbsent(typed, search);
  }
}
