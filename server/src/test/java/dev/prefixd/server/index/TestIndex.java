package dev.prefixd.server.index;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.index.blobs.HeapBlobStore;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.StopCheck;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;

/** One index in a catalog of its own, written to by one thread. */
final class TestIndex implements AutoCloseable {
  static final String NAME = "test";
  static final IndexOptions WORDS = new IndexOptions(Matching.WORDS, Infix.NONE);

  /** Never compacts by itself. */
  static final CompactionPolicy ON_REQUEST =
      new CompactionPolicy(Integer.MAX_VALUE, 1, Long.MAX_VALUE / 8, 1 << 20);

  private final Catalog catalog;
  private final Queue<Runnable> compactor;

  private TestIndex(Catalog catalog, Queue<Runnable> compactor, IndexOptions options) {
    this.catalog = catalog;
    this.compactor = compactor;
    apply(new Change.CreateIndex(NAME, options));
  }

  /** Compacts only when the test says so. */
  static TestIndex manual(IndexOptions options) {
    return manual(options, ON_REQUEST);
  }

  /** Background work waits for {@link #runCompactor}. */
  static TestIndex manual(IndexOptions options, CompactionPolicy policy) {
    Queue<Runnable> compactor = new ArrayDeque<>();
    return new TestIndex(
        new Catalog(new HeapBlobStore(), policy, compactor::add), compactor, options);
  }

  static TestIndex in(Catalog catalog, IndexOptions options) {
    return new TestIndex(catalog, new ArrayDeque<>(), options);
  }

  static List<IndexOptions> allOptions() {
    List<IndexOptions> all = new ArrayList<>();
    for (Matching matching : List.of(Matching.EXACT, Matching.FOLDED)) {
      Arrays.stream(Infix.values()).forEach(infix -> all.add(new IndexOptions(matching, infix)));
    }
    all.add(WORDS);
    all.add(
        new IndexOptions(
            Matching.WORDS, Infix.NONE, List.of(List.of("a", "B", "aa"), List.of("b", "ab", "s"))));
    return all;
  }

  static List<Entry> list(Iterator<Entry> entries) {
    List<Entry> list = new ArrayList<>();
    entries.forEachRemaining(list::add);
    return list;
  }

  Catalog catalog() {
    return catalog;
  }

  View view() {
    return catalog.view(NAME);
  }

  Outcome apply(Change change) {
    try {
      return catalog.apply(catalog.revision() + 1, new Write(change, "", 0));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Outcome put(List<Entry> entries) {
    return apply(new Change.Put(NAME, entries));
  }

  Outcome delete(List<EntryKey> keys) {
    return apply(new Change.Delete(NAME, keys));
  }

  Outcome load(List<Entry> entries, boolean replace) {
    try (BaseBuilder builder = catalog.newBase(NAME)) {
      for (Entry entry : entries) {
        builder.add(entry);
      }
      return apply(new Change.Load(NAME, replace, builder.finish()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void compact() {
    CompletableFuture<Void> done = catalog.compact(NAME);
    runCompactor();
    done.join();
  }

  void runCompactor() {
    while (!compactor.isEmpty()) {
      compactor.remove().run();
    }
  }

  List<Entry> search(SearchQuery query) {
    return list(view().search(query, StopCheck.NONE));
  }

  List<Suggestion> suggest(SuggestQuery query) {
    return view().suggest(query, StopCheck.NONE);
  }

  @Override
  public void close() {
    catalog.close();
  }
}
