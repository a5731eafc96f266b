package dev.prefixd.bench.engine;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.index.BaseBuilder;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.index.View;
import dev.prefixd.server.index.blobs.HeapBlobStore;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.StopCheck;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.function.IntFunction;

/** One index, driven as the server drives it. Its bases are on the heap, as Lucene's FSTs are. */
public final class Engine implements Closeable {
  static final IndexOptions EXACT = new IndexOptions(Matching.EXACT, Infix.NONE);

  private static final String INDEX = "bench";

  private final ExecutorService compactor = Executors.newSingleThreadExecutor();

  /** Has a party for each compaction that is waiting or running, and one for the caller. */
  private final Phaser compactions = new Phaser(1);

  private final Catalog catalog =
      new Catalog(new HeapBlobStore(), CompactionPolicy.forHeap(), this::compactInBackground);
  private long revision;

  Engine(IndexOptions options) throws IOException {
    apply(new Change.CreateIndex(INDEX, options));
  }

  /** An exact index of bare terms. */
  static Engine loaded(Corpus corpus) throws IOException {
    return loaded(corpus.size(), i -> Entry.of(corpus.term(i), corpus.weight(i)), EXACT);
  }

  public static Engine loaded(int size, IntFunction<Entry> entries, IndexOptions options)
      throws IOException {
    Engine engine = new Engine(options);
    try (BaseBuilder builder = engine.catalog.newBase(INDEX)) {
      for (int i = 0; i < size; i++) {
        builder.add(entries.apply(i));
      }
      engine.apply(new Change.Load(INDEX, true, builder.finish()));
    }
    return engine;
  }

  void put(String term, double weight) throws IOException {
    apply(new Change.Put(INDEX, List.of(Entry.of(term, weight))));
  }

  public void increment(EntryKey key, double delta) throws IOException {
    apply(new Change.Increment(INDEX, key, delta));
  }

  /** Waits for the compactions that writes have caused, and starts none. */
  void awaitCompactions() {
    compactions.arriveAndAwaitAdvance();
  }

  /** Waits for those compactions, and says below the table what they left. */
  public void notePendingChanges(Fork fork) throws IOException {
    awaitCompactions();
    fork.note(
        String.format(
            Locale.ROOT, "Changes pending after the clicks: %,d.", stats().pendingChanges()));
  }

  /** The index as it is now, whatever is written later. */
  public View view() {
    return catalog.view(INDEX);
  }

  IndexStats stats() {
    return catalog.view(INDEX).stats();
  }

  public List<Suggestion> suggest(SuggestQuery query) {
    return suggest(view(), query);
  }

  /** Makes each term a {@code String}, as the peers do. */
  static List<Suggestion> suggest(View view, SuggestQuery query) {
    List<Suggestion> found = view.suggest(query, StopCheck.NONE);
    for (int i = 0; i < found.size(); i++) {
      decodeTerm(found.get(i).entry());
    }
    return found;
  }

  /** Every match of a query, whatever its limit, in rank order. */
  List<Suggestion> suggestAll(SuggestQuery query) {
    for (int limit = 1024; ; limit *= 16) {
      List<Suggestion> found =
          suggest(new SuggestQuery(query.match(), query.filter(), limit, query.maxEdits(), false));
      if (found.size() < limit) {
        return found;
      }
    }
  }

  Optional<Entry> get(String term) {
    return Optional.ofNullable(catalog.view(INDEX).get(new EntryKey(term, "")));
  }

  /** The entry keeps its {@code String}, so the compiler cannot drop the work. */
  private static void decodeTerm(Entry entry) {
    String unused = entry.term();
  }

  /** Makes each term a {@code String}, as the peers do. */
  List<Entry> first(SearchQuery query, int limit) {
    Iterator<Entry> matches = catalog.view(INDEX).search(query, StopCheck.NONE);
    List<Entry> entries = new ArrayList<>();
    while (entries.size() < limit && matches.hasNext()) {
      entries.add(matches.next());
    }
    entries.forEach(Engine::decodeTerm);
    return entries;
  }

  public static List<Hit> hits(List<Suggestion> suggestions) {
    return suggestions.stream().map(suggestion -> hit(suggestion.entry())).toList();
  }

  public static Hit hit(Entry entry) {
    return new Hit(entry.term(), entry.weight());
  }

  private synchronized void apply(Change change) throws IOException {
    catalog.apply(++revision, new Write(change, "", System.currentTimeMillis()));
  }

  private void compactInBackground(Runnable compaction) {
    compactions.register();
    compactor.execute(
        () -> {
          try {
            compaction.run();
          } finally {
            compactions.arriveAndDeregister();
          }
        });
  }

  @Override
  public void close() {
    catalog.close();
    compactor.shutdown();
  }
}
