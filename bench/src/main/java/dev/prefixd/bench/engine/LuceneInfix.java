package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.server.text.WordBreaks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.util.CharTokenizer;
import org.apache.lucene.search.suggest.analyzing.AnalyzingInfixSuggester;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;

/** Lucene's infix suggester, set to split the words of a corpus exactly where prefixd does. */
final class LuceneInfix {
  private static final int MAX_WORD_CHARS = 8192;

  private final BitSet separators = new BitSet();

  LuceneInfix(Corpus corpus) {
    corpus
        .terms()
        .flatMapToInt(String::codePoints)
        .distinct()
        .filter(c -> WordBreaks.partOf(c) == WordBreaks.Part.SEPARATOR)
        .forEach(separators::set);
  }

  /** The size of the files of a suggester. */
  static long bytes(Corpus corpus) throws IOException {
    Directory files = new ByteBuffersDirectory();
    try (Analyzer analyzer = new LuceneInfix(corpus).newAnalyzer();
        AnalyzingInfixSuggester suggester = newSuggester(files, analyzer)) {
      suggester.build(LuceneSuggesters.input(LuceneSuggesters.representable(corpus)));
      long bytes = 0;
      for (String file : files.listAll()) {
        bytes += files.fileLength(file);
      }
      return bytes;
    }
  }

  /** An empty suggester, which closes the directory but not the analyzer. */
  static AnalyzingInfixSuggester newSuggester(Directory files, Analyzer analyzer)
      throws IOException {
    return new AnalyzingInfixSuggester(
        files,
        analyzer,
        analyzer,
        AnalyzingInfixSuggester.DEFAULT_MIN_PREFIX_CHARS,
        /* commitOnBuild= */ true,
        /* allTermsRequired= */ true,
        /* highlight= */ false);
  }

  Analyzer newAnalyzer() {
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

  boolean splitsDifferently(String term) {
    List<String> words = words(term);
    return words.isEmpty()
        || words.stream()
            .anyMatch(word -> WordBreaks.partOf(word.codePointAt(0)) == WordBreaks.Part.MARK);
  }

  List<String> words(String term) {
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
