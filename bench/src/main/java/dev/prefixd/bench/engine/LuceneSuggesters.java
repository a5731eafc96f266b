package dev.prefixd.bench.engine;

import static dev.prefixd.bench.corpus.Agreement.TOP;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.harness.Folders;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.search.suggest.InputIterator;
import org.apache.lucene.search.suggest.Lookup;
import org.apache.lucene.search.suggest.Lookup.LookupResult;
import org.apache.lucene.search.suggest.analyzing.AnalyzingSuggester;
import org.apache.lucene.search.suggest.analyzing.FuzzySuggester;
import org.apache.lucene.search.suggest.fst.WFSTCompletionLookup;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.Version;
import org.jspecify.annotations.Nullable;

/** Lucene's FST suggesters, set to do the same work as an exact index. */
public final class LuceneSuggesters {
  private LuceneSuggesters() {}

  /** Whether a term has a character that the fuzzy suggester keeps for itself. */
  static boolean hasReservedCharacter(String term) {
    return term.chars().anyMatch(c -> c == 0 || c == 0x1E || c == 0x1F);
  }

  static boolean holdsWeightsOf(Corpus corpus) {
    return corpus.hasIntWeightsFrom(0);
  }

  /** The corpus with weights that Lucene can hold, in the same order. */
  static Corpus representable(Corpus corpus) {
    return holdsWeightsOf(corpus) ? corpus : corpus.withRanksAsWeights();
  }

  /** An empty suggester that sorts its input in memory and gives an exact match no bonus. */
  private static WFSTCompletionLookup newCompletion() {
    return new WFSTCompletionLookup(new ByteBuffersDirectory(), "sort", /* exactFirst= */ false);
  }

  static WFSTCompletionLookup completion(Corpus corpus) throws IOException {
    return cached("wfst", representable(corpus), LuceneSuggesters::newCompletion);
  }

  static FuzzySuggester fuzzy(Corpus corpus) throws IOException {
    Analyzer wholeTerm = new KeywordAnalyzer();

    return cached(
        "fuzzy",
        representable(corpus),
        () ->
            new FuzzySuggester(
                new ByteBuffersDirectory(),
                "sort",
                wholeTerm,
                wholeTerm,
                AnalyzingSuggester.PRESERVE_SEP,
                /* maxSurfaceFormsPerAnalyzedForm= */ 256,
                /* maxGraphExpansions= */ -1,
                /* preservePositionIncrements= */ true,
                /* maxEdits= */ 1,
                /* transpositions= */ true,
                /* nonFuzzyPrefix= */ 0,
                /* minFuzzyLength= */ 0,
                /* unicodeAware= */ true));
  }

  static List<LookupResult> topTen(Lookup suggester, String text) throws IOException {
    return suggester.lookup(text, /* onlyMorePopular= */ false, TOP);
  }

  public static List<Hit> hits(List<LookupResult> results) {
    return results.stream().map(r -> new Hit(r.key.toString(), (double) r.value)).toList();
  }

  /**
   * Building takes up to a minute, so a corpus's FST is stored once and then read onto the heap.
   */
  private static <T extends Lookup> T cached(String kind, Corpus corpus, Supplier<T> empty)
      throws IOException {
    Path file =
        Folders.cached(
            cacheName(kind, corpus),
            to -> {
              T built = empty.get();
              built.build(input(corpus));
              built.store(new BufferedOutputStream(Files.newOutputStream(to)));
            });
    T suggester = empty.get();
    // Both store and load close their stream.
    suggester.load(new BufferedInputStream(Files.newInputStream(file)));
    return suggester;
  }

  /** Names what Lucene builds from a corpus, in the cache. */
  public static String cacheName(String kind, Corpus corpus) {
    return "lucene-%s-%s-%s".formatted(Version.LATEST, kind, fingerprint(corpus));
  }

  private static String fingerprint(Corpus corpus) {
    Hasher hasher = Hashing.murmur3_128().newHasher();
    for (int i = 0; i < corpus.size(); i++) {
      String term = corpus.term(i);
      hasher.putInt(term.length()).putUnencodedChars(term).putDouble(corpus.weight(i));
    }
    return hasher.hash().toString();
  }

  /** Feeds a corpus whose weights Lucene can hold. */
  private static InputIterator input(Corpus corpus) {
    return input(corpus, null);
  }

  /** The same, with the payload for each position if there are any. */
  public static InputIterator input(Corpus corpus, @Nullable IntFunction<BytesRef> payloads) {
    return new InputIterator() {
      private int position = -1;

      @Override
      public @Nullable BytesRef next() {
        return ++position < corpus.size() ? new BytesRef(corpus.term(position)) : null;
      }

      @Override
      public long weight() {
        return (long) corpus.weight(position);
      }

      @Override
      public @Nullable BytesRef payload() {
        return payloads == null ? null : payloads.apply(position);
      }

      @Override
      public boolean hasPayloads() {
        return payloads != null;
      }

      @Override
      public @Nullable Set<BytesRef> contexts() {
        return null;
      }

      @Override
      public boolean hasContexts() {
        return false;
      }
    };
  }
}
