package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.stream.Stream;

/**
 * The entries of one index. An instance is a cheap, immutable handle; a call on an index that has
 * not been created fails with {@link PrefixException.NotFound}.
 *
 * <p>Each {@code Async} method returns at once, and completes on the {@linkplain
 * PrefixClient.Builder#callbackExecutor callback executor}. Cancelling its future cancels the call,
 * as interrupting the thread does for a blocking method. Writes that are under way at the same time
 * may be applied in any order.
 */
public final class Index {
  private final IndexCalls calls;

  Index(IndexCalls calls) {
    this.calls = calls;
  }

  /** Returns the name. */
  public String name() {
    return calls.name;
  }

  /**
   * Returns this index with a timeout in place of {@linkplain PrefixClient.Builder#timeout the
   * client's}. It also bounds a whole load, which otherwise has no limit, and a compaction or an
   * update, which otherwise has an hour.
   */
  public Index withTimeout(Duration timeout) {
    return new Index(calls.withTimeout(Arguments.timeout(timeout)));
  }

  /**
   * Returns this index with puts, loads and replacements under which an entry that exists keeps its
   * weight, so that new data does not erase what clicks have taught. A new entry gets its own.
   */
  public Index withKeepWeights(boolean keep) {
    return new Index(calls.withKeepWeights(keep));
  }

  /** Returns the ten best matches of a prefix. */
  public Results<Suggestion> suggest(String prefix) {
    return calls.suggest(SuggestQuery.prefix(prefix), "").await();
  }

  /** The asynchronous form of {@link #suggest(String)}. */
  public CompletableFuture<Results<Suggestion>> suggestAsync(String prefix) {
    return Call.async(() -> calls.suggest(SuggestQuery.prefix(prefix), ""));
  }

  /**
   * Returns the best matches: fewer edits first, then as the {@link Ranking} says, then higher
   * weight. A {@link Matching#RELEVANCE} index puts complete matches first, then higher scores.
   */
  public Results<Suggestion> suggest(SuggestQuery query) {
    return calls.suggest(query, "").await();
  }

  /** The asynchronous form of {@link #suggest(SuggestQuery)}. */
  public CompletableFuture<Results<Suggestion>> suggestAsync(SuggestQuery query) {
    return Call.async(() -> calls.suggest(query, ""));
  }

  /** Returns what serves one input box. */
  public Typeahead typeahead(Typeahead.Listener listener) {
    return new Typeahead(calls, listener);
  }

  /** Streams the entries that start with a prefix. See {@link #search(SearchQuery)}. */
  public Stream<Entry> search(String prefix) {
    return search(SearchQuery.prefix(prefix));
  }

  /** The asynchronous form of {@link #search(String)}. */
  public Flow.Publisher<Entry> searchAsync(String prefix) {
    requireNonNull(prefix, "prefix");
    return subscriber ->
        SearchSubscription.start(
            calls.session.callbacks, subscriber, () -> calls.search(SearchQuery.prefix(prefix)));
  }

  /**
   * Streams the matches in entry order, as fast as they are consumed and as of one revision. If the
   * connection breaks, the search resumes with no gap or repeat, on the data of that moment.
   *
   * <p>Close a stream that is not read to its end, or the server holds its revision until the
   * stream is garbage-collected.
   */
  public Stream<Entry> search(SearchQuery query) {
    return SearchSpliterator.stream(calls.search(query));
  }

  /**
   * The asynchronous form of {@link #search(SearchQuery)}. Each subscriber gets a search of its
   * own, and the server sends only a few batches ahead of its demand.
   */
  public Flow.Publisher<Entry> searchAsync(SearchQuery query) {
    requireNonNull(query, "query");
    return subscriber ->
        SearchSubscription.start(calls.session.callbacks, subscriber, () -> calls.search(query));
  }

  /** Returns one page of a search that has a {@linkplain SearchQuery#withLimit limit}. */
  public Page page(SearchQuery query) {
    return calls.page(query).await();
  }

  /** The asynchronous form of {@link #page(SearchQuery)}. */
  public CompletableFuture<Page> pageAsync(SearchQuery query) {
    return Call.async(() -> calls.page(query));
  }

  /** Returns the entry that has exactly this term and no id. */
  public Optional<Entry> get(String term) {
    return calls.get(EntryKey.of(term)).await();
  }

  /** The asynchronous form of {@link #get(String)}. */
  public CompletableFuture<Optional<Entry>> getAsync(String term) {
    return Call.async(() -> calls.get(EntryKey.of(term)));
  }

  /** Returns the entry that has this identity. */
  public Optional<Entry> get(EntryKey key) {
    return calls.get(key).await();
  }

  /** The asynchronous form of {@link #get(EntryKey)}. */
  public CompletableFuture<Optional<Entry>> getAsync(EntryKey key) {
    return Call.async(() -> calls.get(key));
  }

  /** Counts the entries that a search would return, without visiting them. */
  public long count(String prefix) {
    return calls.count(prefix, List.of()).await();
  }

  /** The asynchronous form of {@link #count(String)}. */
  public CompletableFuture<Long> countAsync(String prefix) {
    return Call.async(() -> calls.count(prefix, List.of()));
  }

  /**
   * Counts the matches of a prefix that have all of these tags. One tag costs no more than none.
   */
  public long count(String prefix, Collection<String> tags) {
    return calls.count(prefix, tags).await();
  }

  /** The asynchronous form of {@link #count(String, Collection)}. */
  public CompletableFuture<Long> countAsync(String prefix, Collection<String> tags) {
    return Call.async(() -> calls.count(prefix, tags));
  }

  /** Returns the entries that a text starts with, longest first. */
  public Results<Entry> prefixesOf(String text) {
    return calls.prefixesOf(text, 0).await();
  }

  /** The asynchronous form of {@link #prefixesOf(String)}. */
  public CompletableFuture<Results<Entry>> prefixesOfAsync(String text) {
    return Call.async(() -> calls.prefixesOf(text, 0));
  }

  /** Returns the longest entries that a text starts with. A limit of 0 means all. */
  public Results<Entry> prefixesOf(String text, int limit) {
    return calls.prefixesOf(text, limit).await();
  }

  /** The asynchronous form of {@link #prefixesOf(String, int)}. */
  public CompletableFuture<Results<Entry>> prefixesOfAsync(String text, int limit) {
    return Call.async(() -> calls.prefixesOf(text, limit));
  }

  /**
   * Returns the longest text that all matches start with, spelled as in the first; empty if none.
   */
  public String commonPrefix(String prefix) {
    return calls.commonPrefix(prefix).await();
  }

  /** The asynchronous form of {@link #commonPrefix(String)}. */
  public CompletableFuture<String> commonPrefixAsync(String prefix) {
    return Call.async(() -> calls.commonPrefix(prefix));
  }

  /** Creates or replaces the entry that has this term and no id. */
  public PutResult put(String term, double weight) {
    return calls.put(List.of(Entry.of(term, weight))).await();
  }

  /** The asynchronous form of {@link #put(String, double)}. */
  public CompletableFuture<PutResult> putAsync(String term, double weight) {
    return Call.async(() -> calls.put(List.of(Entry.of(term, weight))));
  }

  /** Creates an entry, or replaces the whole entry of the same identity. */
  public PutResult put(Entry entry) {
    return calls.put(List.of(entry)).await();
  }

  /** The asynchronous form of {@link #put(Entry)}. */
  public CompletableFuture<PutResult> putAsync(Entry entry) {
    return Call.async(() -> calls.put(List.of(entry)));
  }

  /**
   * Puts entries in order, atomically if they fit in one request of 4 MiB. More are split into
   * several atomic requests, and if a later one fails, the message says how many were applied.
   * {@link #load(Iterable)} is atomic at any size.
   */
  public PutResult putAll(Collection<Entry> entries) {
    return calls.put(entries).await();
  }

  /** The asynchronous form of {@link #putAll(Collection)}. */
  public CompletableFuture<PutResult> putAllAsync(Collection<Entry> entries) {
    return Call.async(() -> calls.put(entries));
  }

  /**
   * Changes parts of an entry, and returns whether there was one. It never creates one.
   *
   * @throws PrefixException.AlreadyExists if a new term gives it the identity of another
   */
  public boolean update(EntryUpdate update) {
    return calls.update(update).await();
  }

  /** The asynchronous form of {@link #update(EntryUpdate)}. */
  public CompletableFuture<Boolean> updateAsync(EntryUpdate update) {
    return Call.async(() -> calls.update(update));
  }

  /** Applies up to 1,000 updates in order, all or none. A missing entry is no error. */
  public UpdateResult updateAll(Collection<EntryUpdate> updates) {
    return calls.updateAll(updates).await();
  }

  /** The asynchronous form of {@link #updateAll(Collection)}. */
  public CompletableFuture<UpdateResult> updateAllAsync(Collection<EntryUpdate> updates) {
    return Call.async(() -> calls.updateAll(updates));
  }

  /** Deletes the entry that has exactly this term and no id, and returns whether there was one. */
  public boolean delete(String term) {
    return calls.delete(EntryKey.of(term)).await();
  }

  /** The asynchronous form of {@link #delete(String)}. */
  public CompletableFuture<Boolean> deleteAsync(String term) {
    return Call.async(() -> calls.delete(EntryKey.of(term)));
  }

  /** Deletes an entry, and returns whether there was one. */
  public boolean delete(EntryKey key) {
    return calls.delete(key).await();
  }

  /** The asynchronous form of {@link #delete(EntryKey)}. */
  public CompletableFuture<Boolean> deleteAsync(EntryKey key) {
    return Call.async(() -> calls.delete(key));
  }

  /** Deletes entries, and returns how many existed. Splits as {@link #putAll} does. */
  public long deleteAll(Collection<EntryKey> keys) {
    return calls.deleteAll(keys).await();
  }

  /** The asynchronous form of {@link #deleteAll(Collection)}. */
  public CompletableFuture<Long> deleteAllAsync(Collection<EntryKey> keys) {
    return Call.async(() -> calls.deleteAll(keys));
  }

  /**
   * Deletes what a search would find, and returns how many. A prefix that matches everything is
   * refused: use {@link #clear}.
   */
  public long deletePrefix(String prefix) {
    return calls.deletePrefix(prefix, false).await();
  }

  /** The asynchronous form of {@link #deletePrefix(String)}. */
  public CompletableFuture<Long> deletePrefixAsync(String prefix) {
    return Call.async(() -> calls.deletePrefix(prefix, false));
  }

  /** Deletes, all at once, the entries that pass a filter of at least one tag. Returns how many. */
  public long deleteMatching(TagFilter filter) {
    return calls.deleteMatching(filter).await();
  }

  /** The asynchronous form of {@link #deleteMatching(TagFilter)}. */
  public CompletableFuture<Long> deleteMatchingAsync(TagFilter filter) {
    return Call.async(() -> calls.deleteMatching(filter));
  }

  /** Deletes every entry, and returns how many. */
  public long clear() {
    return calls.deletePrefix("", true).await();
  }

  /** The asynchronous form of {@link #clear()}. */
  public CompletableFuture<Long> clearAsync() {
    return Call.async(() -> calls.deletePrefix("", true));
  }

  /** Increments the entry that has this term and no id. */
  public Entry increment(String term, double delta) {
    return calls.increment(EntryKey.of(term), delta).await();
  }

  /** The asynchronous form of {@link #increment(String, double)}. */
  public CompletableFuture<Entry> incrementAsync(String term, double delta) {
    return Call.async(() -> calls.increment(EntryKey.of(term), delta));
  }

  /**
   * Adds to an entry's weight, and returns the entry. One that is absent is created, but in an
   * {@link Identity#ID} index it is {@link PrefixException.NotFound}.
   */
  public Entry increment(EntryKey key, double delta) {
    return calls.increment(key, delta).await();
  }

  /** The asynchronous form of {@link #increment(EntryKey, double)}. */
  public CompletableFuture<Entry> incrementAsync(EntryKey key, double delta) {
    return Call.async(() -> calls.increment(key, delta));
  }

  /**
   * Puts any number of entries, in any order; all become visible at once, or none. The source is
   * read once, only as fast as the server takes it. What it throws aborts the load and reaches the
   * caller as it is. A load that breaks is not retried.
   */
  public LoadResult load(Iterable<Entry> source) {
    return calls.load(source, false).await();
  }

  /** The asynchronous form of {@link #load(Iterable)}. A worker thread reads the source. */
  public CompletableFuture<LoadResult> loadAsync(Iterable<Entry> source) {
    return Call.async(() -> calls.load(source, false));
  }

  /** Does as {@link #load(Iterable)}, from a stream that the caller closes. */
  public LoadResult load(Stream<Entry> source) {
    return load(once(source));
  }

  /** The asynchronous form of {@link #load(Stream)}. */
  public CompletableFuture<LoadResult> loadAsync(Stream<Entry> source) {
    return loadAsync(once(source));
  }

  /**
   * Loads entries in place of the index's contents, with no moment of emptiness. Writes made while
   * it runs are discarded too, but for the weights that {@link #withKeepWeights} keeps. See {@link
   * #load(Iterable)}.
   */
  public LoadResult replaceAll(Iterable<Entry> source) {
    return calls.load(source, true).await();
  }

  /** The asynchronous form of {@link #replaceAll(Iterable)}. A worker thread reads the source. */
  public CompletableFuture<LoadResult> replaceAllAsync(Iterable<Entry> source) {
    return Call.async(() -> calls.load(source, true));
  }

  /** Does as {@link #replaceAll(Iterable)}, from a stream that the caller closes. */
  public LoadResult replaceAll(Stream<Entry> source) {
    return replaceAll(once(source));
  }

  /** The asynchronous form of {@link #replaceAll(Stream)}. */
  public CompletableFuture<LoadResult> replaceAllAsync(Stream<Entry> source) {
    return replaceAllAsync(once(source));
  }

  /** Describes the index. */
  public IndexInfo info() {
    return calls.info().await();
  }

  /** The asynchronous form of {@link #info()}. */
  public CompletableFuture<IndexInfo> infoAsync() {
    return Call.async(calls::info);
  }

  /**
   * Gives the index these options in place of its own, and describes it afterwards. Reads and
   * writes go on meanwhile, and see the old index or the new one whole. If it fails, the old one
   * stays. To change one option, start from {@code info().options()}.
   */
  public IndexInfo update(IndexOptions options) {
    return calls.update(options).await();
  }

  /** The asynchronous form of {@link #update(IndexOptions)}. */
  public CompletableFuture<IndexInfo> updateAsync(IndexOptions options) {
    return Call.async(() -> calls.update(options));
  }

  /**
   * Does as {@link #update(IndexOptions)} for the {@linkplain IndexOptions#withSynonyms synonyms}
   * alone. No groups removes them all.
   */
  public IndexInfo updateSynonyms(Collection<? extends Collection<String>> groups) {
    return calls.updateSynonyms(groups).await();
  }

  /** The asynchronous form of {@link #updateSynonyms(Collection)}. */
  public CompletableFuture<IndexInfo> updateSynonymsAsync(
      Collection<? extends Collection<String>> groups) {
    return Call.async(() -> calls.updateSynonyms(groups));
  }

  /**
   * Packs the pending changes on one node, and describes the index afterwards. Servers also do this
   * by themselves.
   */
  public IndexInfo compact() {
    return calls.compact().await();
  }

  /** The asynchronous form of {@link #compact()}. */
  public CompletableFuture<IndexInfo> compactAsync() {
    return Call.async(calls::compact);
  }

  @Override
  public String toString() {
    return "Index[" + name() + "]";
  }

  @SuppressWarnings("StreamToIterable") // A load reads its source once.
  private static Iterable<Entry> once(Stream<Entry> source) {
    return source::iterator;
  }
}
