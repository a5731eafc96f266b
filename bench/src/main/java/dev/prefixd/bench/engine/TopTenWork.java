package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.BruteForce;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.corpus.Zipf;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.index.View;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.text.Folding;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.apache.lucene.search.suggest.fst.WFSTCompletionLookup;

/** The ten heaviest matches of a prefix. */
final class TopTenWork {
  private static final int ENTRIES_PER_CLICK = 4;
  private static final long SEED = 3;

  private final Fork fork;
  private final Corpus corpus;
  private final String[] prefixes;
  private final Engine engine;

  /** A view is immutable, so this one outlives the clicks. */
  private final View fresh;

  TopTenWork(Fork fork) throws IOException {
    this.fork = fork;
    corpus = fork.corpus();
    prefixes = Queries.prefixes(corpus);
    engine = fork.keep(Engine.loaded(corpus));
    fresh = engine.view();
  }

  Workload prepare(EngineSide side) throws IOException {
    return switch (side) {
      case TOP_WFST -> wfst();
      case TOP_CLICKED -> clicked();
      default -> ours(fresh, corpus);
    };
  }

  private Workload clicked() throws IOException {
    Corpus ranked = corpus.heaviestFirst();
    int[] clicks = new int[ranked.size()];
    SplittableRandom random = new SplittableRandom(SEED);
    for (int click = 0; click < ranked.size() / ENTRIES_PER_CLICK; click++) {
      int rank = Zipf.rank(ranked.size(), random);
      engine.increment(new EntryKey(ranked.term(rank), ""), 1);
      clicks[rank]++;
    }
    engine.notePendingChanges(fork);
    return ours(engine.view(), ranked.withWeights(i -> ranked.weight(i) + clicks[i]));
  }

  private Workload ours(View view, Corpus contents) {
    check(view, contents, prefixes);
    return Workload.rotating(prefixes, prefix -> topTen(view, prefix));
  }

  private static List<Suggestion> topTen(View view, String prefix) {
    return Engine.suggest(view, SuggestQuery.of(Match.prefix(prefix), Agreement.TOP));
  }

  static void check(View view, Corpus contents, String[] prefixes) {
    Agreement.exactTopTen(
        "prefixd", contents, Folding.EXACT, prefixes, prefix -> Engine.hits(topTen(view, prefix)));
  }

  private Workload wfst() throws IOException {
    WFSTCompletionLookup suggester = LuceneSuggesters.completion(corpus);
    List<String> checked = Agreement.sample(prefixes);
    BruteForce model =
        BruteForce.ranked(
            LuceneSuggesters.representable(corpus),
            UnaryOperator.identity(),
            checked,
            Agreement.TOP);
    for (String prefix : checked) {
      Agreement.sameButForTies(
          "Lucene",
          prefix,
          model.answer(prefix),
          LuceneSuggesters.hits(LuceneSuggesters.topTen(suggester, prefix)),
          hit -> hit.term().startsWith(prefix));
    }
    return Workload.rotating(prefixes, prefix -> LuceneSuggesters.topTen(suggester, prefix));
  }
}
