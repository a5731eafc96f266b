package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.BruteForce;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.text.Folding;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.apache.lucene.search.suggest.fst.WFSTCompletionLookup;

/** The ten heaviest matches of a prefix. */
final class TopTenWork implements Workload.Factory {
  private final Stage stage;
  private final Corpus corpus;

  TopTenWork(Stage stage) {
    this.stage = stage;
    this.corpus = stage.corpus();
  }

  @Override
  public Workload prepare(EngineSide side) throws IOException {
    return switch (side) {
      case TOP_LUCENE -> lucene();
      case TOP_FOLDED -> ours(Engine.loaded(corpus, IndexOptions.DEFAULT), corpus, Folding.FOLDED);
      case TOP_DELTA -> withFullDelta();
      case TOP_TENTH -> exact(corpus.tenth());
      default -> exact(corpus);
    };
  }

  private Workload exact(Corpus contents) throws IOException {
    return ours(Engine.loaded(contents, Engine.EXACT), contents, Folding.EXACT);
  }

  private Workload withFullDelta() throws IOException {
    Engine engine = FullDelta.over(corpus);
    stage.note(
        String.format(
            Locale.ROOT, "The delta held %,d pending changes.", engine.stats().pendingChanges()));
    return ours(engine, corpus, Folding.EXACT);
  }

  private Workload ours(Engine engine, Corpus contents, Folding folding) {
    stage.keep(engine);
    String[] prefixes = Queries.prefixes(contents);
    check(engine, contents, folding, prefixes);
    return Workload.rotating(prefixes, engine::topTen);
  }

  private Workload lucene() throws IOException {
    WFSTCompletionLookup suggester = LuceneSuggesters.completion(corpus);
    String[] prefixes = Queries.prefixes(corpus);
    check(suggester, LuceneSuggesters.representable(corpus), prefixes);
    return Workload.rotating(prefixes, prefix -> LuceneSuggesters.topTen(suggester, prefix));
  }

  static void check(Engine engine, Corpus contents, Folding folding, String[] prefixes) {
    Agreement.exactTopTen(
        "prefixd", contents, folding, prefixes, prefix -> Engine.hits(engine.topTen(prefix)));
  }

  static void check(WFSTCompletionLookup suggester, Corpus contents, String[] prefixes)
      throws IOException {
    List<String> checked = Agreement.sample(prefixes);
    BruteForce model =
        BruteForce.ranked(contents, UnaryOperator.identity(), checked, Agreement.TOP);
    for (String prefix : checked) {
      Agreement.sameButForTies(
          "Lucene",
          prefix,
          model.answer(prefix),
          LuceneSuggesters.hits(LuceneSuggesters.topTen(suggester, prefix)),
          hit -> hit.term().startsWith(prefix));
    }
  }
}
