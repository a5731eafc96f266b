package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.BruteForce;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.text.Folding;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.lucene.search.suggest.fst.WFSTCompletionLookup;
import org.jspecify.annotations.Nullable;

/** The ten heaviest matches of a prefix. */
final class TopTenWork {
  private final Fork fork;
  private final Corpus corpus;
  private final String[] prefixes;
  private @Nullable Engine exact;

  TopTenWork(Fork fork) throws IOException {
    this.fork = fork;
    corpus =
        fork.corpusWithout(
            LuceneSuggesters::hasReservedCharacter,
            "NRTSuggester reserves U+0000, U+001E and U+001F");
    prefixes = Queries.prefixes(corpus);
  }

  Workload prepare(EngineSide side) throws IOException {
    return switch (side) {
      case TOP_WFST -> wfst();
      case TOP_NRT -> nrt();
      case TOP_FOLDED ->
          ours(fork.keep(Engine.loaded(corpus, IndexOptions.DEFAULT)), corpus, Folding.FOLDED);
      case TOP_CLICKED -> clicked();
      case TOP_UTF8 -> inUtf8();
      default -> Workload.rotating(prefixes, exact()::topTen);
    };
  }

  private Engine exact() throws IOException {
    if (exact == null) {
      exact = fork.keep(Engine.loaded(corpus, Engine.EXACT));
      check(exact, corpus, Folding.EXACT, prefixes);
    }
    return exact;
  }

  private Workload inUtf8() throws IOException {
    Engine engine = exact();
    return Workload.rotating(
        prefixes,
        prefix -> engine.suggestInUtf8(SuggestQuery.of(Match.prefix(prefix), Agreement.TOP)));
  }

  private Workload clicked() throws IOException {
    Engine engine = fork.keep(Engine.loaded(corpus, Engine.EXACT));
    Corpus contents = History.CLICKED.apply(engine, corpus.heaviestFirst());
    SteadyWrites.start(fork, History.CLICKED.label, engine, contents);
    return ours(engine, contents, Folding.EXACT);
  }

  private Workload ours(Engine engine, Corpus contents, Folding folding) {
    check(engine, contents, folding, prefixes);
    return Workload.rotating(prefixes, engine::topTen);
  }

  private Workload wfst() throws IOException {
    WFSTCompletionLookup suggester = LuceneSuggesters.completion(corpus);
    check(suggester, LuceneSuggesters.representable(corpus), prefixes);
    return Workload.rotating(prefixes, prefix -> LuceneSuggesters.topTen(suggester, prefix));
  }

  private Workload nrt() throws IOException {
    Corpus contents = LuceneSuggesters.representable(corpus);
    NrtSuggester suggester = fork.keep(new NrtSuggester(contents));
    checkButForTies(
        suggester::topTen, contents.withWeights(i -> (float) contents.weight(i)), prefixes);
    return Workload.rotating(prefixes, suggester::topTen);
  }

  static void check(Engine engine, Corpus contents, Folding folding, String[] prefixes) {
    Agreement.exactTopTen(
        "prefixd", contents, folding, prefixes, prefix -> Engine.hits(engine.topTen(prefix)));
  }

  static void check(WFSTCompletionLookup suggester, Corpus contents, String[] prefixes)
      throws IOException {
    checkButForTies(
        prefix -> LuceneSuggesters.hits(LuceneSuggesters.topTen(suggester, prefix)),
        contents,
        prefixes);
  }

  @FunctionalInterface
  private interface Peer {
    List<Hit> topTen(String prefix) throws IOException;
  }

  private static void checkButForTies(Peer lucene, Corpus contents, String[] prefixes)
      throws IOException {
    List<String> checked = Agreement.sample(prefixes);
    BruteForce model =
        BruteForce.ranked(contents, UnaryOperator.identity(), checked, Agreement.TOP);
    for (String prefix : checked) {
      Agreement.sameButForTies(
          "Lucene",
          prefix,
          model.answer(prefix),
          lucene.topTen(prefix),
          hit -> hit.term().startsWith(prefix));
    }
  }
}
