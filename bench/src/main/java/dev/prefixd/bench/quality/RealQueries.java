package dev.prefixd.bench.quality;

import dev.prefixd.bench.corpus.QuerySet;
import dev.prefixd.bench.corpus.QuerySet.Query;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.meilisearch.Meilisearch;
import dev.prefixd.bench.opensearch.OpenSearch;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.client.Index;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.client.Suggestion;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Queries that people wrote, on a relevance index and its peers. */
final class RealQueries implements Suite {
  private static final int QUICK_ENTRIES = 5000;
  private static final int QUICK_QUERIES = 40;

  private enum Searcher {
    PREFIXD,
    ALL_WORDS,
    MEILISEARCH,
    OPENSEARCH
  }

  private enum Measure {
    SUCCESS,
    NDCG,
    EMPTY
  }

  private enum Typed {
    BOTH("both", "mean of both"),
    WHOLE("whole", "typed whole"),
    UNFINISHED("unfinished", "two characters short");

    final String id;
    final String label;

    Typed(String id, String label) {
      this.id = id;
      this.label = label;
    }

    Stream<String> texts(Query query) {
      return switch (this) {
        case BOTH -> Stream.concat(WHOLE.texts(query), UNFINISHED.texts(query));
        case WHOLE -> Stream.of(query.text());
        case UNFINISHED -> Stream.of(Scores.unfinished(query.text()));
      };
    }
  }

  private record Judged(Searcher searcher, Measure measure, Typed typed) implements Side {
    @Override
    public Contender contender() {
      return switch (searcher) {
        case PREFIXD, ALL_WORDS -> Contender.PREFIXD;
        case MEILISEARCH -> Meilisearch.PEER;
        case OPENSEARCH -> OpenSearch.PEER;
      };
    }
  }

  /** What partial matches do, with the right entries and without them. */
  private enum Partial implements Side {
    ANSWERED,
    ANSWERED_WITH_ALL_WORDS,
    MISSING_WORDS,
    RIGHT_WITH_MISSING_WORDS;

    @Override
    public Contender contender() {
      return Contender.PREFIXD;
    }
  }

  private final Path folder;

  RealQueries(Path folder) {
    this.folder = folder;
  }

  @Override
  public List<Comparison<Side>> table() {
    List<Comparison<Side>> rows = new ArrayList<>();
    addBesidePeers(rows, "success", "success@5", Measure.SUCCESS);
    addBesidePeers(rows, "ndcg", "nDCG@10", Measure.NDCG);
    addBesidePeers(rows, "empty", "empty answers", Measure.EMPTY);
    rows.add(
        alone(
            "all-words/success",
            "success@5 with all_words",
            new Judged(Searcher.ALL_WORDS, Measure.SUCCESS, Typed.BOTH)));
    rows.add(
        alone(
            "all-words/empty",
            "empty answers with all_words",
            new Judged(Searcher.ALL_WORDS, Measure.EMPTY, Typed.BOTH)));
    rows.add(
        alone(
            "partial/right",
            "right first suggestions that have missing words",
            Partial.RIGHT_WITH_MISSING_WORDS));
    rows.add(alone("partial/answered", "no right entry: still answered", Partial.ANSWERED));
    rows.add(
        alone(
            "partial/missing",
            "of those, the first suggestion has missing words",
            Partial.MISSING_WORDS));
    rows.add(
        alone(
            "partial/all-words",
            "no right entry: still answered with all_words",
            Partial.ANSWERED_WITH_ALL_WORDS));
    return rows;
  }

  private static void addBesidePeers(
      List<Comparison<Side>> rows, String id, String work, Measure measure) {
    boolean isFault = measure == Measure.EMPTY;
    for (Typed typed : Typed.values()) {
      rows.add(
          Comparison.<Side>besideBestOf(
              id + "/" + typed.id,
              work + ", " + typed.label,
              isFault ? Unit.PERCENT_FAILED : Unit.PERCENT,
              new Judged(Searcher.PREFIXD, measure, typed),
              List.of(
                  new Judged(Searcher.MEILISEARCH, measure, typed),
                  new Judged(Searcher.OPENSEARCH, measure, typed)),
              typed == Typed.BOTH && !isFault ? Target.atLeastTimes(1) : Target.NONE));
    }
  }

  private static Comparison<Side> alone(String id, String work, Side side) {
    return new Comparison<>(id, work, Unit.PERCENT, side, null, Target.NONE);
  }

  @Override
  public Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    QuerySet whole = QuerySet.read(folder);
    QuerySet set = run.isQuick() ? whole.first(QUICK_ENTRIES, QUICK_QUERIES) : whole;
    run.note(set.describe());
    Set<Searcher> searchers =
        sides.stream()
            .filter(Judged.class::isInstance)
            .map(side -> ((Judged) side).searcher())
            .collect(Collectors.toSet());
    Map<Side, Double> figures = new HashMap<>();
    run.progress("prefixd");
    try (ServerProcess server = run.serve("--in-memory");
        PrefixClient client = Clients.connect(server.address())) {
      Index index = Clients.loaded(client, "all", Matching.RELEVANCE, set.entries());
      figures.putAll(judge(Searcher.PREFIXD, set, typed -> ids(index.suggest(typed))));
      figures.putAll(judge(Searcher.ALL_WORDS, set, typed -> ids(allWords(index, typed))));
      figures.putAll(partialMatches(client, index, set));
    }
    if (searchers.contains(Searcher.MEILISEARCH)) {
      run.progress("Meilisearch");
      try (Meilisearch peer = new Meilisearch(run)) {
        peer.load(set.entries());
        figures.putAll(judge(Searcher.MEILISEARCH, set, peer::ids));
      }
    }
    if (searchers.contains(Searcher.OPENSEARCH)) {
      run.progress("OpenSearch");
      try (OpenSearch peer = new OpenSearch(set.entries(), run)) {
        figures.putAll(judge(Searcher.OPENSEARCH, set, peer::ids));
      }
    }
    return figures;
  }

  private static Map<Side, Double> judge(
      Searcher searcher, QuerySet set, Function<String, List<String>> search) {
    Map<String, List<String>> answers = new HashMap<>();
    Map<Side, Double> figures = new HashMap<>();
    for (Measure measure : Measure.values()) {
      for (Typed typed : Typed.values()) {
        DoubleSummaryStatistics scores = new DoubleSummaryStatistics();
        for (Query query : set.queries()) {
          typed
              .texts(query)
              .map(text -> answers.computeIfAbsent(text, search))
              .forEach(ids -> scores.accept(score(measure, query, ids)));
        }
        figures.put(new Judged(searcher, measure, typed), 100 * scores.getAverage());
      }
    }
    return figures;
  }

  private static double score(Measure measure, Query query, List<String> ids) {
    return switch (measure) {
      case SUCCESS -> Scores.successAt5(query, ids);
      case NDCG -> Scores.ndcgAt10(query, ids);
      case EMPTY -> ids.isEmpty() ? 1 : 0;
    };
  }

  /** Asks each whole query of an index that lacks every entry that is right for any of them. */
  private static Map<Side, Double> partialMatches(PrefixClient client, Index all, QuerySet set) {
    Set<String> right =
        set.queries().stream().flatMap(query -> query.good().stream()).collect(Collectors.toSet());
    Index rest =
        Clients.loaded(
            client,
            "rest",
            Matching.RELEVANCE,
            set.entries().stream().filter(entry -> !right.contains(entry.id())).toList());
    List<Suggestion> rightFirsts = new ArrayList<>();
    List<Suggestion> wrongFirsts = new ArrayList<>();
    for (Query query : set.queries()) {
      all.suggest(query.text()).stream()
          .limit(1)
          .filter(first -> query.good().contains(first.entry().id()))
          .forEach(rightFirsts::add);
      rest.suggest(query.text()).stream().limit(1).forEach(wrongFirsts::add);
    }
    return Map.of(
        Partial.ANSWERED,
        100.0 * wrongFirsts.size() / set.queries().size(),
        Partial.ANSWERED_WITH_ALL_WORDS,
        Scores.percent(set.queries(), query -> !allWords(rest, query.text()).isEmpty()),
        Partial.MISSING_WORDS,
        Scores.percent(wrongFirsts, first -> first.missingWords() > 0),
        Partial.RIGHT_WITH_MISSING_WORDS,
        Scores.percent(rightFirsts, first -> first.missingWords() > 0));
  }

  private static List<Suggestion> allWords(Index index, String typed) {
    return index.suggest(SuggestQuery.prefix(typed).withAllWords(true));
  }

  private static List<String> ids(List<Suggestion> answer) {
    return answer.stream().map(suggestion -> suggestion.entry().id()).toList();
  }
}
