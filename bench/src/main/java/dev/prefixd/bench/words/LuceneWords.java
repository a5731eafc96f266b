package dev.prefixd.bench.words;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.engine.LuceneSuggesters;
import dev.prefixd.bench.harness.Folders;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.suggest.Lookup.LookupResult;
import org.apache.lucene.search.suggest.analyzing.AnalyzingInfixSuggester;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;

/** Lucene's infix suggester with its default settings, merged into one segment and mapped. */
final class LuceneWords implements Closeable {
  private final Analyzer analyzer = new WhitespaceAnalyzer();
  private final AnalyzingInfixSuggester suggester;

  LuceneWords(Corpus phrases) throws IOException {
    // prefixd keeps no answers either, and the few queries of one row would all be kept.
    IndexSearcher.setDefaultQueryCache(null);
    suggester = new AnalyzingInfixSuggester(new MMapDirectory(folder(phrases)), analyzer);
  }

  /** The files of a suggester of the phrases, which are built once. */
  static Path folder(Corpus phrases) throws IOException {
    return Folders.cachedFolder(
        LuceneSuggesters.cacheName("words", phrases),
        to -> {
          try (Analyzer analyzer = new WhitespaceAnalyzer();
              Builder builder = new Builder(new MMapDirectory(to), analyzer)) {
            builder.buildOneSegment(phrases);
          }
        });
  }

  /** Each result has its term, and the same with the matched parts in bold. */
  List<LookupResult> topTen(String typed) throws IOException {
    return suggester.lookup(
        typed, Agreement.TOP, /* allTermsRequired= */ true, /* doHighlight= */ true);
  }

  @Override
  public void close() throws IOException {
    try (analyzer) {
      suggester.close();
    }
  }

  /** Only a subclass can reach the writer. */
  private static final class Builder extends AnalyzingInfixSuggester {
    Builder(Directory files, Analyzer analyzer) throws IOException {
      super(
          files,
          analyzer,
          analyzer,
          DEFAULT_MIN_PREFIX_CHARS,
          /* commitOnBuild= */ false,
          /* allTermsRequired= */ true,
          /* highlight= */ true,
          /* closeIndexWriterOnBuild= */ false);
    }

    void buildOneSegment(Corpus phrases) throws IOException {
      build(LuceneSuggesters.input(phrases));
      writer.forceMerge(1);
      commit();
    }
  }
}
