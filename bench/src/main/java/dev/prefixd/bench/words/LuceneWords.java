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
import java.util.stream.Collectors;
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
  /** What a suggester holds for each phrase. */
  enum Contents {
    /** The phrase, with the default settings. */
    TERMS("words", AnalyzingInfixSuggester.DEFAULT_MIN_PREFIX_CHARS),
    /** The phrase with the rest of its record as the payload, and every typed prefix indexed. */
    RECORDS("records", 7);

    final String cacheName;
    final int minPrefixChars;

    Contents(String cacheName, int minPrefixChars) {
      this.cacheName = cacheName;
      this.minPrefixChars = minPrefixChars;
    }
  }

  private final Analyzer analyzer = new WhitespaceAnalyzer();
  private final AnalyzingInfixSuggester suggester;

  LuceneWords(Corpus phrases, Contents contents) throws IOException {
    // prefixd keeps no answers either, and the few queries of one row would all be kept.
    IndexSearcher.setDefaultQueryCache(null);
    suggester =
        new AnalyzingInfixSuggester(
            new MMapDirectory(folder(phrases, contents)),
            analyzer,
            analyzer,
            contents.minPrefixChars,
            /* commitOnBuild= */ false);
  }

  /** The files of a suggester of the phrases, which are built once. */
  static Path folder(Corpus phrases, Contents contents) throws IOException {
    return Folders.cachedFolder(
        LuceneSuggesters.cacheName(contents.cacheName, phrases),
        to -> {
          try (Analyzer analyzer = new WhitespaceAnalyzer();
              Builder builder = new Builder(new MMapDirectory(to), analyzer, contents)) {
            builder.buildOneSegment(
                LuceneSuggesters.input(
                    phrases, contents == Contents.RECORDS ? i -> payload(phrases, i) : null));
          }
        });
  }

  private static BytesRef payload(Corpus phrases, int number) {
    Entry record = Records.withForeignAliases(phrases, number);
    // The term comes first, and Lucene has it already.
    return new BytesRef(
        Records.texts(record).skip(1).collect(Collectors.joining("\t", "", record.payloadText())));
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
    Builder(Directory files, Analyzer analyzer, Contents contents) throws IOException {
      super(
          files,
          analyzer,
          analyzer,
          contents.minPrefixChars,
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
