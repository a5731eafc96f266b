package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.server.index.IndexOptions;
import dev.prefixd.server.index.Infix;
import dev.prefixd.server.index.Match;
import dev.prefixd.server.index.Matching;
import dev.prefixd.server.index.SuggestQuery;
import dev.prefixd.server.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.util.CharTokenizer;
import org.apache.lucene.search.suggest.analyzing.AnalyzingInfixSuggester;
import org.apache.lucene.store.MMapDirectory;

/**
 * The ten heaviest entries with a word that starts with the query. Queries are single words,
 * because Lucene matches several in any order and prefixd as a phrase.
 */
final class InfixWork implements Workload.Factory {
  private static final int MAX_WORD_CHARS = 8192;
  private static final int CHECKED_QUERIES = 300;

  private final Stage stage;
  private final BitSet separators = new BitSet();
  private final Corpus corpus;
  private final Engine engine;
  private final String[] prefixes;

  InfixWork(Stage stage) throws IOException {
    this.stage = stage;
    // Lucene is to split words exactly where prefixd does.
    stage
        .corpus()
        .terms()
        .flatMapToInt(String::codePoints)
        .distinct()
        .filter(c -> Words.partOf(c) == Words.Part.SEPARATOR)
        .forEach(separators::set);
    corpus =
        LuceneSuggesters.representable(
            stage.corpusWithout(
                this::splitsDifferently,
                "Lucene's tokenizer cannot follow a term with no word, or with a combining mark on"
                    + " a separator"));
    engine = stage.keep(Engine.loaded(corpus, new IndexOptions(Matching.EXACT, Infix.WORDS)));
    prefixes = Queries.wordPrefixes(corpus, this::words);
  }

  @Override
  public Workload prepare(EngineSide side) throws IOException {
    return side == EngineSide.INFIX ? Workload.rotating(prefixes, engine::topTen) : lucene();
  }

  private Workload lucene() throws IOException {
    Analyzer analyzer = stage.keep(analyzer());
    AnalyzingInfixSuggester suggester =
        stage.keep(
            new AnalyzingInfixSuggester(
                new MMapDirectory(stage.newFolder()),
                analyzer,
                analyzer,
                AnalyzingInfixSuggester.DEFAULT_MIN_PREFIX_CHARS,
                /* commitOnBuild= */ true,
                /* allTermsRequired= */ true,
                /* highlight= */ false));
    suggester.build(LuceneSuggesters.input(corpus));
    for (String prefix : Agreement.sample(prefixes).stream().limit(CHECKED_QUERIES).toList()) {
      TypoWork.check(
          engine,
          SuggestQuery.of(Match.prefix(prefix), Agreement.TOP),
          LuceneSuggesters.topTen(suggester, prefix));
    }
    return Workload.rotating(prefixes, prefix -> LuceneSuggesters.topTen(suggester, prefix));
  }

  private Analyzer analyzer() {
    return new Analyzer() {
      @Override
      protected TokenStreamComponents createComponents(String field) {
        return new TokenStreamComponents(
            new CharTokenizer(TokenStream.DEFAULT_TOKEN_ATTRIBUTE_FACTORY, MAX_WORD_CHARS) {
              @Override
              protected boolean isTokenChar(int c) {
                return !separators.get(c);
              }
            });
      }
    };
  }

  private boolean splitsDifferently(String term) {
    List<String> words = words(term);
    return words.isEmpty()
        || words.stream().anyMatch(word -> Words.partOf(word.codePointAt(0)) == Words.Part.MARK);
  }

  private List<String> words(String term) {
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    for (int c : term.codePoints().toArray()) {
      if (!separators.get(c)) {
        word.appendCodePoint(c);
      } else if (!word.isEmpty()) {
        words.add(word.toString());
        word.setLength(0);
      }
    }
    if (!word.isEmpty()) {
      words.add(word.toString());
    }
    return words;
  }
}
