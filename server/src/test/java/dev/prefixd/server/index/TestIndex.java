package dev.prefixd.server.index;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.Watch;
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

  /** Never compacts by itself. */
  private static final CompactionPolicy ON_REQUEST =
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

  /** What the policy freezes stays frozen until {@link #runCompactor}, or a writer outruns it. */
  static TestIndex manual(IndexOptions options, CompactionPolicy policy) {
    Queue<Runnable> compactor = new ArrayDeque<>();
    return new TestIndex(
        new Catalog(new HeapBlobStore(), policy, compactor::add), compactor, options);
  }

  static TestIndex in(Catalog catalog, IndexOptions options) {
    return new TestIndex(catalog, new ArrayDeque<>(), options);
  }

  static List<IndexOptions> allOptions() {
    return java.util.stream.Stream.of(Matching.EXACT, Matching.FOLDED)
        .flatMap(matching -> Arrays.stream(Infix.values()).map(i -> new IndexOptions(matching, i)))
        .toList();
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
    return list(view().search(query, Watch.NONE));
  }

  List<Suggestion> suggest(SuggestQuery query) {
    return view().suggest(query, Watch.NONE);
  }

  @Override
  public void close() {
    catalog.close();
  }
}
