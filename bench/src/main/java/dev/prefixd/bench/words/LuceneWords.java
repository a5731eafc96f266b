package dev.prefixd.bench.words;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.engine.LuceneSuggesters;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.client.Entry;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.suggest.InputIterator;
import org.apache.lucene.search.suggest.Lookup.LookupResult;
import org.apache.lucene.search.suggest.analyzing.AnalyzingInfixSuggester;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.BytesRef;

/** Lucene's infix suggester merged into one segment and mapped. */
final class LuceneWords implements Closeable {
  /** Every prefix that is typed is indexed. */
  private static final int MIN_PREFIX_CHARS = 7;

  private final Analyzer analyzer = new WhitespaceAnalyzer();
  private final AnalyzingInfixSuggester suggester;

  LuceneWords(Corpus phrases) throws IOException {
    // prefixd keeps no answers either, and the few queries of one row would all be kept.
    IndexSearcher.setDefaultQueryCache(null);
    suggester =
        new AnalyzingInfixSuggester(
            new MMapDirectory(folder(phrases)),
            analyzer,
            analyzer,
            MIN_PREFIX_CHARS,
            /* commitOnBuild= */ false);
  }

  /** The files of a suggester of the phrases, which are built once. */
  private static Path folder(Corpus phrases) throws IOException {
    return Folders.cachedFolder(
        LuceneSuggesters.cacheName("whole-records", phrases),
        to -> {
          try (Analyzer analyzer = new WhitespaceAnalyzer();
              Builder builder = new Builder(new MMapDirectory(to), analyzer)) {
            builder.buildOneSegment(LuceneSuggesters.input(phrases, i -> payload(phrases, i)));
          }
        });
  }

  private static BytesRef payload(Corpus phrases, int number) {
    Entry record = Records.withForeignAliases(phrases, number);
    // The term comes first, and Lucene has it already.
    return new BytesRef(Records.flat(record).substring(record.term().length()));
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
          MIN_PREFIX_CHARS,
          /* commitOnBuild= */ false,
          /* allTermsRequired= */ true,
          /* highlight= */ true,
          /* closeIndexWriterOnBuild= */ false);
    }

    void buildOneSegment(InputIterator input) throws IOException {
      build(input);
      writer.forceMerge(1);
      commit();
    }
  }
}
