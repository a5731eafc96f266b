package dev.prefixd.bench.engine;

import com.googlecode.concurrenttrees.common.KeyValuePair;
import com.googlecode.concurrenttrees.radix.ConcurrentRadixTree;
import com.googlecode.concurrenttrees.radix.RadixTree;
import com.googlecode.concurrenttrees.radix.node.concrete.DefaultCharArrayNodeFactory;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.BruteForce;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.server.model.Entry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import org.apache.lucene.search.suggest.fst.WFSTCompletionLookup;

/** What sorted maps do too: get one entry, and list the first matches of a prefix. */
final class MapWork implements Workload.Factory {
  private static final int FIRST = 100;
  private static final int CHECKED_GETS = 10_000;

  private final Corpus corpus;
  private final Engine engine;
  private final ConcurrentSkipListMap<String, Double> skipList = new ConcurrentSkipListMap<>();
  private final String[] terms;
  private final String[] prefixes;
  private final BruteForce model;

  MapWork(Stage stage) throws IOException {
    boolean hasSupplementary =
        stage
            .corpus()
            .terms()
            .anyMatch(term -> term.codePointCount(0, term.length()) < term.length());
    corpus =
        stage.corpusWithout(
            term -> hasSupplementary && term.chars().anyMatch(c -> c > Character.MAX_SURROGATE),
            "The Java maps sort U+E000 to U+FFFF after higher code points");
    engine = stage.keep(Engine.loaded(corpus, Engine.EXACT));
    // Filling the peers in the corpus's own order puts neighbours close in memory, to their gain.
    for (int i = 0; i < corpus.size(); i++) {
      skipList.put(corpus.term(i), corpus.weight(i));
    }
    terms = Queries.terms(corpus);
    prefixes = Queries.prefixes(corpus);
    model = BruteForce.sorted(corpus, Agreement.sample(prefixes), FIRST);
  }

  @Override
  public Workload prepare(EngineSide side) throws IOException {
    String who = side.contender().label();
    return switch (side) {
      case GET -> gets(who, corpus, engine::get, Entry::weight);
      case GET_SKIP_LIST ->
          gets(who, corpus, term -> Optional.ofNullable(skipList.get(term)), weight -> weight);
      case GET_LUCENE -> luceneGets(who);
      case FIRST -> listing(who, prefix -> engine.first(prefix, FIRST), Engine::hit);
      case FIRST_SKIP_LIST ->
          listing(who, this::firstInSkipList, entry -> new Hit(entry.getKey(), entry.getValue()));
      default -> treeListing(who);
    };
  }

  private Workload luceneGets(String who) throws IOException {
    WFSTCompletionLookup suggester = LuceneSuggesters.completion(corpus);
    return gets(
        who,
        LuceneSuggesters.representable(corpus),
        term -> Optional.ofNullable((Number) suggester.get(term)),
        Number::doubleValue);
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

  private Workload treeListing(String who) {
    RadixTree<Double> tree = new ConcurrentRadixTree<>(new DefaultCharArrayNodeFactory());
    for (int i = 0; i < corpus.size(); i++) {
      tree.put(corpus.term(i), corpus.weight(i));
    }
    return listing(
        who,
        prefix -> firstInTree(tree, prefix),
        pair -> new Hit(pair.getKey().toString(), pair.getValue()));
  }

  private static List<KeyValuePair<Double>> firstInTree(RadixTree<Double> tree, String prefix) {
    Iterator<KeyValuePair<Double>> matches =
        tree.getKeyValuePairsForKeysStartingWith(prefix).iterator();
    List<KeyValuePair<Double>> pairs = new ArrayList<>();
    while (pairs.size() < FIRST && matches.hasNext()) {
      pairs.add(matches.next());
    }
    return pairs;
  }
}
