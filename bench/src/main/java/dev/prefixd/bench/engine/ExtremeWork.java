package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.BruteForce;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.text.Folding;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Equal weights, long lists and a search across deleted entries, while writes go on. */
final class ExtremeWork {
  private static final int MAX_ENTRIES = 1_000_000;
  private static final int LONGEST_LIST = 1000;
  private static final int CHECKED_LISTS = 30;
  private static final int SEARCHED = 100;
  private static final int DELETED_ONE_IN = 20;

  private final Fork fork;
  private final Corpus corpus;
  private final Engine fresh;
  private final String[] prefixes;

  ExtremeWork(Fork fork) throws IOException {
    this.fork = fork;
    corpus = fork.corpus().sample(MAX_ENTRIES);
    fresh = fork.keep(Engine.loaded(corpus, Engine.EXACT));
    SteadyWrites.start(fork, "fresh", fresh, corpus);
    prefixes = Queries.prefixes(corpus, 4);
  }

  Workload prepare(EngineSide side) throws IOException {
    return switch (side) {
      case OWN_WEIGHTS -> topTen(fresh, corpus);
      case EQUAL_WEIGHTS -> equalWeights();
      case SEARCH_FRESH, SEARCH_DELETED -> search(side == EngineSide.SEARCH_DELETED);
      default -> lists(side.resultsPerOperation());
    };
  }

  private Workload equalWeights() throws IOException {
    Corpus equal = corpus.withWeights(i -> 1);
    Engine engine = fork.keep(Engine.loaded(equal, Engine.EXACT));
    SteadyWrites.start(fork, "equal weights", engine, equal);
    return topTen(engine, equal);
  }

  private Workload topTen(Engine engine, Corpus contents) {
    TopTenWork.check(engine, contents, Folding.EXACT, prefixes);
    return Workload.rotating(prefixes, engine::topTen);
  }

  /**
   * Asks only prefixes that fill the longest list, so that every query has {@code limit} results.
   */
  private Workload lists(int limit) {
    if (corpus.size() < LONGEST_LIST) {
      throw new BenchException(
          "The limit rows need " + LONGEST_LIST + " entries. Choose other rows with --only.");
    }
    Map<String, Boolean> fills = new HashMap<>();
    String[] full =
        Arrays.stream(prefixes)
            .filter(prefix -> fills.computeIfAbsent(prefix, p -> fresh.count(p) >= LONGEST_LIST))
            .toArray(String[]::new);
    String[] asked = full.length > 0 ? full : new String[] {""};
    Function<String, List<Suggestion>> ask =
        prefix -> fresh.suggest(SuggestQuery.of(Match.prefix(prefix), limit));
    List<String> checked = Agreement.sample(asked).stream().limit(CHECKED_LISTS).toList();
    BruteForce model = BruteForce.ranked(corpus, UnaryOperator.identity(), checked, limit);
    for (String prefix : checked) {
      Agreement.same("prefixd", prefix, model.answer(prefix), Engine.hits(ask.apply(prefix)));
    }
    return Workload.rotating(asked, ask::apply);
  }

  /** Searches from the start of the key space, whose first twentieth may be deleted one by one. */
  private Workload search(boolean deleted) throws IOException {
    Engine engine = fresh;
    Corpus contents = corpus;
    if (deleted) {
      Set<String> gone =
          corpus.terms().sorted().limit(corpus.size() / DELETED_ONE_IN).collect(Collectors.toSet());
      engine = fork.keep(Engine.loaded(corpus, Engine.EXACT));
      for (String term : gone) {
        engine.delete(term);
      }
      contents = corpus.without(gone::contains);
      SteadyWrites.start(fork, "deleted range", engine, contents);
    }
    return firstEntries(engine, contents);
  }

  private static Workload firstEntries(Engine engine, Corpus contents) {
    SearchQuery all = SearchQuery.of(Match.prefix(""));
    Agreement.same(
        "prefixd",
        "the first entries",
        BruteForce.sorted(contents, List.of(""), SEARCHED).answer(""),
        engine.first(all, SEARCHED).stream().map(Engine::hit).toList());
    return () -> engine.first(all, SEARCHED);
  }
}
