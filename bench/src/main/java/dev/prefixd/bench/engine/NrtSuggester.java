package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.harness.Folders;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.codecs.PostingsFormat;
import org.apache.lucene.codecs.lucene912.Lucene912Codec;
import org.apache.lucene.document.Document;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.suggest.document.Completion912PostingsFormat;
import org.apache.lucene.search.suggest.document.CompletionAnalyzer;
import org.apache.lucene.search.suggest.document.PrefixCompletionQuery;
import org.apache.lucene.search.suggest.document.SuggestField;
import org.apache.lucene.search.suggest.document.SuggestIndexSearcher;
import org.apache.lucene.search.suggest.document.TopSuggestDocs;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;

/** Lucene's {@code NRTSuggester}, which is behind Elasticsearch's completion, in one segment. */
final class NrtSuggester implements Closeable {
  private static final String FIELD = "suggest";
  private static final int BUFFER_MEGABYTES = 256;

  private final Analyzer analyzer = new CompletionAnalyzer(new KeywordAnalyzer());
  private final Directory files;
  private final DirectoryReader reader;
  private final SuggestIndexSearcher searcher;

  /** Takes a corpus whose weights and characters Lucene can hold. */
  NrtSuggester(Corpus corpus) throws IOException {
    files =
        new MMapDirectory(
            Folders.cachedFolder(
                LuceneSuggesters.cacheName("nrt", corpus), to -> build(corpus, to)));
    reader = DirectoryReader.open(files);
    searcher = new SuggestIndexSearcher(reader);
  }

  private void build(Corpus corpus, Path folder) throws IOException {
    PostingsFormat completions = new Completion912PostingsFormat();
    IndexWriterConfig config = new IndexWriterConfig(analyzer).setRAMBufferSizeMB(BUFFER_MEGABYTES);
    config.setCodec(
        new Lucene912Codec() {
          @Override
          public PostingsFormat getPostingsFormatForField(String field) {
            return completions;
          }
        });
    try (Directory empty = new MMapDirectory(folder);
        IndexWriter writer = new IndexWriter(empty, config)) {
      for (int i = 0; i < corpus.size(); i++) {
        Document document = new Document();
        document.add(new SuggestField(FIELD, corpus.term(i), (int) corpus.weight(i)));
        writer.addDocument(document);
      }
      writer.forceMerge(1);
    }
  }

  /** Lucene reports each weight as a {@code float}. */
  List<Hit> topTen(String prefix) throws IOException {
    TopSuggestDocs found =
        searcher.suggest(
            new PrefixCompletionQuery(analyzer, new Term(FIELD, prefix)),
            Agreement.TOP,
            /* skipDuplicates= */ false);
    List<Hit> hits = new ArrayList<>(Agreement.TOP);
    for (TopSuggestDocs.SuggestScoreDoc document : found.scoreLookupDocs()) {
      hits.add(new Hit(document.key.toString(), document.score));
    }
    return hits;
  }

  @Override
  public void close() throws IOException {
    try (analyzer;
        files) {
      reader.close();
    }
  }
}
