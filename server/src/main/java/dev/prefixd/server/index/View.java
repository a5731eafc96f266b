package dev.prefixd.server.index;

import com.google.common.collect.AbstractIterator;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.Identities;
import dev.prefixd.server.index.search.KeyMatch;
import dev.prefixd.server.index.search.Searcher;
import dev.prefixd.server.index.search.Suggester;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An index as of one revision. It is immutable and holds no lock, so it may be kept and shared;
 * what it keeps in memory is freed when it is no longer reachable.
 *
 * <p>A malformed query is a {@link RejectedException}. The iterators are lazy, hold one path
 * through a trie for each scope that they read, and are unusable once their check has thrown.
 */
public final class View {
  private final String name;
  private final Contents contents;
  private final long revision;

  View(String name, Contents contents, long revision) {
    this.name = name;
    this.contents = contents;
    this.revision = revision;
  }

  public long revision() {
    return revision;
  }

  public IndexOptions options() {
    return contents.options();
  }

  public IndexStats stats() {
    long bytes = contents.base().bytes().length() + contents.pendingBytes();
    return new IndexStats(name, options(), contents.entries(), bytes, contents.pendingChanges());
  }

  /** The entry that has a key's identity. The key must have the part that the index goes by. */
  public @Nullable Entry get(EntryKey key) {
    options().checkKey(key, "");
    Leaf leaf = Identities.find(contents.tries(), Identities.of(options(), key));
    return leaf == null ? null : EntryLeaves.decode(leaf);
  }

  public long count(String prefix) {
    return searcher(StopCheck.NONE).count(KeyMatch.of(Match.prefix(prefix), options().folding()));
  }

  /** Counts the matches that pass a filter. With one tag it costs what it does with none. */
  public long count(String prefix, TagFilter filter, StopCheck stopCheck) {
    return searcher(stopCheck)
        .count(KeyMatch.of(Match.prefix(prefix), options().folding()), filter);
  }

  /** No less than {@link #count}, and found without reading any entry. */
  public long countAtMost(String prefix, TagFilter filter) {
    KeyMatch match = KeyMatch.of(Match.prefix(prefix), options().folding());
    return searcher(StopCheck.NONE).countCandidates(match, filter);
  }

  /** The matches in entry order, or its reverse. */
  public Iterator<Entry> search(SearchQuery query, StopCheck stopCheck) {
    return searcher(stopCheck).search(query);
  }

  /** The best matches, in rank order. */
  public List<Suggestion> suggest(SuggestQuery query, StopCheck stopCheck) {
    return suggest(query, new StepCounter(stopCheck));
  }

  /** Hands them over one by one, until the sink returns false, so that only one is ever decoded. */
  public void suggest(SuggestQuery query, StopCheck stopCheck, Predicate<Suggestion> sink) {
    new Suggester(contents.tries(), contents.segments(), query, new StepCounter(stopCheck), sink)
        .run();
  }

  /** The entries whose key the text's key starts with: the longest first, then in entry order. */
  public Iterator<Entry> prefixesOf(String text, StopCheck stopCheck) {
    return searcher(stopCheck).prefixesOf(text);
  }

  /** What all the matches start with, spelled as in the first; empty if there is none. */
  public String commonPrefix(String prefix, StopCheck stopCheck) {
    return searcher(stopCheck).commonPrefix(prefix);
  }

  /** With {@link #pendingPuts} and {@link #pendingDeletions}, it makes up the index. */
  public Base base() {
    return contents.base();
  }

  /** The first format of stored data that is sure to hold the index, pending changes and all. */
  public int format() {
    return contents.tries().format();
  }

  public Iterable<Entry> pendingPuts() {
    return pending(false, EntryLeaves::decode);
  }

  public Iterable<EntryKey> pendingDeletions() {
    return pending(true, scan -> EntryLeaves.decode(scan).key());
  }

  /** The heap that a compaction would free. */
  public long pendingBytes() {
    return contents.pendingBytes();
  }

  /** The sizes of what it holds on the heap. Views that share a part have the same key for it. */
  public Map<Object, Long> heapParts() {
    Map<Object, Long> parts = new HashMap<>();
    Bytes base = contents.base().bytes();
    if (base.length() > 0 && !base.buffer(0).isDirect()) {
      parts.put(contents.base(), base.length());
    }
    Object arena = contents.bytes().arena();
    if (arena != null) {
      parts.put(arena, contents.arenaBytes());
    }
    contents.segments().forEachPending(parts::put);
    return parts;
  }

  /** Whether a change to an entry may have to change more than that entry's one key. */
  public boolean hasSecondaryKeys() {
    return Base.needsSections(options()) || contents.tries().hasSecondaryKeys();
  }

  List<Suggestion> suggest(SuggestQuery query, StepCounter steps) {
    List<Suggestion> suggestions = new ArrayList<>();
    new Suggester(contents.tries(), contents.segments(), query, steps, suggestions::add).run();
    return suggestions;
  }

  Contents contents() {
    return contents;
  }

  private Searcher searcher(StopCheck stopCheck) {
    return new Searcher(contents.tries(), new StepCounter(stopCheck));
  }

  private <T> Iterable<T> pending(boolean deletions, Function<Scan, T> read) {
    return () ->
        new AbstractIterator<>() {
          private final Scan scan = contents.scanPending();

          @Override
          protected @Nullable T computeNext() {
            while (scan.next()) {
              if ((scan.weight() == Leaf.DELETED) == deletions) {
                return read.apply(scan);
              }
            }
            return endOfData();
          }
        };
  }
}
