package dev.prefixd.bench.keystrokes;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.client.Entry;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.ngram.EdgeNGramTokenFilter;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.FeatureField;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.FuzzyQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TopScoreDocCollectorManager;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.util.BytesRef;

/**
 * Records in one mapped Lucene segment, ranked by BM25 and the weight's logarithm. It is set up for
 * speed: prefixes are indexed, the weight is a feature so that blocks can be skipped, hits are not
 * counted, and records are kept uncompressed.
 */
final class LuceneRecords implements Closeable {
  private static final String ALL = "all";
  private static final String STARTS = "starts";
  private static final String TERM = "term";
  private static final String WEIGHT = "weight";
  private static final String RECORD = "record";
  private static final int MAX_START = 20;
  private static final int BUFFER_MEGABYTES = 256;

  // These three are a relevance index's own.
  private static final int MAX_WORDS = 16;
  private static final int LETTERS_FOR_ONE_EDIT = 4;
  private static final int LETTERS_FOR_TWO_EDITS = 8;

  private final Analyzer analyzer =
      new Analyzer(Analyzer.PER_FIELD_REUSE_STRATEGY) {
        @Override
        protected TokenStreamComponents createComponents(String field) {
          StandardTokenizer words = new StandardTokenizer();
          TokenStream folded = new ASCIIFoldingFilter(new LowerCaseFilter(words));
          return new TokenStreamComponents(
              words,
              field.equals(STARTS)
                  ? new EdgeNGramTokenFilter(folded, 1, MAX_START, /* preserveOriginal= */ true)
                  : folded);
        }
      };

  private final Directory files;
  private final DirectoryReader reader;
  private final LeafReader segment;
  private final IndexSearcher searcher;

  LuceneRecords(List<Entry> records, Path folder) throws IOException {
    files = new MMapDirectory(folder);
    FieldType text = new FieldType();
    text.setIndexOptions(IndexOptions.DOCS_AND_FREQS);
    IndexWriterConfig config = new IndexWriterConfig(analyzer).setRAMBufferSizeMB(BUFFER_MEGABYTES);
    try (IndexWriter writer = new IndexWriter(files, config)) {
      for (Entry record : records) {
        writer.addDocument(document(record, text));
      }
      writer.forceMerge(1);
    }
    reader = DirectoryReader.open(files);
    segment = reader.leaves().get(0).reader();
    searcher = new IndexSearcher(reader);
    // prefixd keeps no answers either.
    searcher.setQueryCache(null);
  }

  private static Document document(Entry record, FieldType text) {
    String all =
        Stream.of(List.of(record.term()), record.aliases(), record.fields().values())
            .flatMap(Collection::stream)
            .collect(Collectors.joining(" "));
    Document document = new Document();
    document.add(new Field(ALL, all, text));
    document.add(new Field(STARTS, all, text));
    document.add(new Field(TERM, record.term(), text));
    if ((float) record.weight() >= Float.MIN_NORMAL) {
      document.add(new FeatureField(WEIGHT, WEIGHT, (float) record.weight()));
    }
    document.add(
        new BinaryDocValuesField(RECORD, new BytesRef(record.id() + "\t" + Records.flat(record))));
    return document;
  }

  /** Reads the ten best records whole, and returns their ids. */
  List<String> ids(String typed) {
    try {
      ScoreDoc[] best =
          searcher.search(
                  query(typed), new TopScoreDocCollectorManager(Agreement.TOP, Agreement.TOP))
              .scoreDocs;
      List<String> ids = new ArrayList<>(best.length);
      for (ScoreDoc hit : best) {
        // Doc values can only be read forwards, and the hits come by score.
        BinaryDocValues records = segment.getBinaryDocValues(RECORD);
        records.advanceExact(hit.doc);
        String record = records.binaryValue().utf8ToString();
        ids.add(record.substring(0, record.indexOf('\t')));
      }
      return ids;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Any word may match, with typos. The last may be a prefix, and a word of the term counts more.
   */
  private Query query(String typed) throws IOException {
    List<String> words = words(typed);
    BooleanQuery.Builder text = new BooleanQuery.Builder();
    for (String word : words) {
      int edits =
          word.length() < LETTERS_FOR_ONE_EDIT ? 0 : word.length() < LETTERS_FOR_TWO_EDITS ? 1 : 2;
      Term term = new Term(ALL, word);
      boolean exact = edits == 0 || word.chars().anyMatch(Character::isDigit);
      text.add(exact ? new TermQuery(term) : new FuzzyQuery(term, edits), Occur.SHOULD);
      text.add(new BoostQuery(new TermQuery(new Term(TERM, word)), 0.5f), Occur.SHOULD);
    }
    if (!words.isEmpty() && !typed.endsWith(" ")) {
      text.add(new TermQuery(new Term(STARTS, words.get(words.size() - 1))), Occur.SHOULD);
    }
    // One flat disjunction skips blocks best, so the weight is left out where no record has one.
    return segment.terms(WEIGHT) == null
        ? text.build()
        : new BooleanQuery.Builder()
            .add(text.build(), Occur.MUST)
            .add(FeatureField.newLogQuery(WEIGHT, WEIGHT, 1, 1), Occur.SHOULD)
            .build();
  }

  private List<String> words(String typed) throws IOException {
    List<String> words = new ArrayList<>();
    try (TokenStream tokens = analyzer.tokenStream(ALL, typed)) {
      CharTermAttribute word = tokens.addAttribute(CharTermAttribute.class);
      tokens.reset();
      while (tokens.incrementToken()) {
        words.add(word.toString());
      }
      tokens.end();
    }
    return words.subList(0, Math.min(MAX_WORDS, words.size()));
  }

  @Override
  public void close() throws IOException {
    try (analyzer;
        files) {
      reader.close();
    }
  }
}
