package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.BruteForce;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SearchQuery;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;

/** What a sorted map does too: get one entry, and list the first matches of a prefix. */
final class MapWork {
  private static final int FIRST = 100;
  private static final int CHECKED_GETS = 10_000;

  private final Corpus corpus;
  private final Engine engine;
  private final ConcurrentSkipListMap<String, Double> skipList = new ConcurrentSkipListMap<>();
  private final String[] terms;
  private final String[] prefixes;
  private final BruteForce model;

  MapWork(Fork fork) throws IOException {
    boolean hasSupplementary =
        fork.corpus()
            .terms()
            .anyMatch(term -> term.codePointCount(0, term.length()) < term.length());
    corpus =
        fork.corpusWithout(
            term -> hasSupplementary && term.chars().anyMatch(c -> c > Character.MAX_SURROGATE),
            "The skip list sorts U+E000 to U+FFFF after higher code points");
    engine = fork.keep(Engine.loaded(corpus));
    // Filling the peer in the corpus's own order puts neighbours close in memory, to its gain.
    for (int i = 0; i < corpus.size(); i++) {
      skipList.put(corpus.term(i), corpus.weight(i));
    }
    terms = Queries.terms(corpus);
    prefixes = Queries.prefixes(corpus);
    model = BruteForce.sorted(corpus, Agreement.sample(prefixes), FIRST);
  }

  Workload prepare(EngineSide side) throws IOException {
    String who = side.contender().label();
    return switch (side) {
      case GET -> gets(who, corpus, engine::get, Entry::weight);
      case GET_SKIP_LIST ->
          gets(who, corpus, term -> Optional.ofNullable(skipList.get(term)), weight -> weight);
      case FIRST -> listing(who, prefix -> engine.first(search(prefix), FIRST), Engine::hit);
      default ->
          listing(who, this::firstInSkipList, entry -> new Hit(entry.getKey(), entry.getValue()));
    };
  }

  private static SearchQuery search(String prefix) {
    return SearchQuery.of(Match.prefix(prefix));
  }

  private <T> Workload gets(
      String who, Corpus contents, Function<String, Optional<T>> get, Function<T, Double> weight) {
    Corpus checked = contents.sample(CHECKED_GETS);
    for (int i = 0; i < checked.size(); i++) {
      String term = checked.term(i);
      Agreement.same(who, term, Optional.of(checked.weight(i)), get.apply(term).map(weight));
    }
    return Workload.rotating(terms, get::apply);
  }

  private <T> Workload listing(String who, Function<String, List<T>> first, Function<T, Hit> hit) {
    for (String prefix : Agreement.sample(prefixes)) {
      Agreement.same(
          who, prefix, model.answer(prefix), first.apply(prefix).stream().map(hit).toList());
    }
    return Workload.rotating(prefixes, first::apply);
  }

  private List<Map.Entry<String, Double>> firstInSkipList(String prefix) {
    List<Map.Entry<String, Double>> entries = new ArrayList<>();
    for (Map.Entry<String, Double> entry : skipList.tailMap(prefix).entrySet()) {
      if (entries.size() == FIRST || !entry.getKey().startsWith(prefix)) {
        break;
      }
      entries.add(entry);
    }
    return entries;
  }
}
