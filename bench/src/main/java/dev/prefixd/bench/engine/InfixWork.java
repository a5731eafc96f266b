package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import java.io.IOException;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.search.suggest.analyzing.AnalyzingInfixSuggester;
import org.apache.lucene.store.MMapDirectory;

/**
 * The ten heaviest entries with a word that starts with the query. Queries are single words,
 * because Lucene matches several in any order and prefixd as a phrase.
 */
final class InfixWork {
  private static final int CHECKED_QUERIES = 300;

  private final Fork fork;
  private final LuceneInfix peer;
  private final Corpus corpus;
  private final Engine engine;
  private final String[] prefixes;

  InfixWork(Fork fork) throws IOException {
    this.fork = fork;
    peer = new LuceneInfix(fork.corpus());
    corpus =
        LuceneSuggesters.representable(
            fork.corpusWithout(
                peer::splitsDifferently,
                "Lucene's tokenizer cannot follow a term with no word, or with a combining mark on"
                    + " a separator"));
    engine = fork.keep(Engine.loaded(corpus, Engine.EXACT_WORDS));
    prefixes = Queries.wordPrefixes(corpus, peer::words);
  }

  Workload prepare(EngineSide side) throws IOException {
    return side == EngineSide.INFIX ? Workload.rotating(prefixes, engine::topTen) : lucene();
  }

  private Workload lucene() throws IOException {
    Analyzer analyzer = fork.keep(peer.newAnalyzer());
    AnalyzingInfixSuggester suggester =
        fork.keep(LuceneInfix.newSuggester(new MMapDirectory(fork.newFolder()), analyzer));
    suggester.build(LuceneSuggesters.input(corpus));
    for (String prefix : Agreement.sample(prefixes).stream().limit(CHECKED_QUERIES).toList()) {
      TypoWork.check(
          engine,
          SuggestQuery.of(Match.prefix(prefix), Agreement.TOP),
          LuceneSuggesters.topTen(suggester, prefix));
    }
    return Workload.rotating(prefixes, prefix -> LuceneSuggesters.topTen(suggester, prefix));
  }
}
