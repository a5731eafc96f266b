package dev.prefixd.server.index;

import com.google.common.collect.Iterators;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.Meter;
import dev.prefixd.server.query.Watch;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An index as of one revision. It is immutable and holds no lock, so it may be kept and shared;
 * what it keeps in memory is freed when it is no longer reachable.
 *
 * <p>A malformed pattern is a {@link RejectedException}. The iterators are lazy, hold one path
 * through each layer, and are unusable once their watch has thrown.
 */
public final class View {
  private final String name;
  private final Layers layers;
  private final long revision;

  public View(String name, Layers layers, long revision) {
    this.name = name;
    this.layers = layers;
    this.revision = revision;
  }

  public long revision() {
    return revision;
  }

  public IndexOptions options() {
    return layers.options();
  }

  public IndexStats stats() {
    long bytes = layers.base().bytes() + layers.pendingBytes();
    return new IndexStats(name, options(), layers.entries(), bytes, layers.pendingChanges());
  }

  public @Nullable Entry get(EntryKey key) {
    Leaf leaf = layers.find(PrimaryKeys.encode(key.term(), key.id(), folding()));
    return leaf == null ? null : EntryCodec.decode(leaf);
  }

  public long count(String prefix) {
    return searcher(Watch.NONE).count(KeyMatch.of(Match.prefix(prefix), folding()));
  }

  /** The matches in entry order, or its reverse. */
  public Iterator<Entry> search(SearchQuery query, Watch watch) {
    KeyMatch match = KeyMatch.of(query.match(), folding());
    Searcher searcher = searcher(watch);
    byte[] after = bound(query);
    Scan scan =
        query.filter().isEmpty()
            ? searcher.scan(match, query.descending(), after)
            : searcher.scanTagged(match, query.filter(), query.descending(), after);
    return new EntryIterator(scan, query.filter());
  }

  /** The best matches, in rank order. */
  public List<Suggestion> suggest(SuggestQuery query, Watch watch) {
    return new Suggester(layers, query, new Meter(watch)).run();
  }

  /** The entries whose key the text's key starts with: the longest first, then in entry order. */
  public Iterator<Entry> prefixesOf(String text, Watch watch) {
    String key = folding().key(text);
    Searcher searcher = searcher(watch);
    Iterator<Integer> ends =
        IntStream.iterate(searcher.reach(key), end -> end >= 0, end -> end - 1)
            .filter(end -> end == key.length() || !Character.isLowSurrogate(key.charAt(end)))
            .iterator();
    return Iterators.concat(
        Iterators.transform(
            ends, end -> entries(searcher, KeyMatch.whole(key.substring(0, end)), false)));
  }

  /** What all the matches start with, spelled as in the first; empty if there is none. */
  public String commonPrefix(String prefix, Watch watch) {
    KeyMatch match = KeyMatch.of(Match.prefix(prefix), folding());
    Searcher searcher = searcher(watch);
    Iterator<Entry> ascending = entries(searcher, match, false);
    if (!ascending.hasNext()) {
      return "";
    }
    // Keys are sorted, so what the first and the last share, all share.
    String first = ascending.next().term();
    String last = entries(searcher, match, true).next().term();
    int shared =
        Arrays.mismatch(
            folding().key(first).codePoints().toArray(),
            folding().key(last).codePoints().toArray());
    return shared < 0
        ? first
        : first.substring(0, first.offsetByCodePoints(0, folding().sourceEndDown(first, shared)));
  }

  Layers layers() {
    return layers;
  }

  /** The later, in the search's direction, of where it starts and where it resumes. */
  private byte @Nullable [] bound(SearchQuery query) {
    EntryKey last = query.after();
    byte[] resume = last == null ? null : PrimaryKeys.encode(last.term(), last.id(), folding());
    if (query.startAt().isEmpty()) {
      return resume;
    }
    byte[] start = PrimaryKeys.bound(folding().key(query.startAt()), query.descending());
    return resume == null || (Arrays.compareUnsigned(resume, start) < 0) != query.descending()
        ? start
        : resume;
  }

  private static Iterator<Entry> entries(Searcher searcher, KeyMatch match, boolean descending) {
    return new EntryIterator(searcher.scan(match, descending), TagFilter.NONE);
  }

  private Searcher searcher(Watch watch) {
    return new Searcher(layers, new Meter(watch));
  }

  private Folding folding() {
    return layers.options().folding();
  }
}
