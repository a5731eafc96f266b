package dev.prefixd.server.index.search;

import com.google.common.collect.Iterators;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.PrimaryKeys;
import dev.prefixd.server.index.keys.SecondaryKeys;
import dev.prefixd.server.index.keys.TagScopes;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.Extent;
import dev.prefixd.server.query.InOrderWalk;
import dev.prefixd.server.query.Selection;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.edit.LeafScan;
import dev.prefixd.server.trie.edit.MergedScan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds and counts the terms that match, in entry order. */
public record Searcher(Tries tries, StepCounter steps) {
  private static final int FIRST_REACH = 16;

  public long count(KeyMatch match) {
    return new Selection(tries.entries(), Leaf.NO_VALUE, match.matcher(0)).count(steps);
  }

  public Scan scan(KeyMatch match) {
    return scan(match, false, null);
  }

  /** How many matches pass a filter. One of a single tag is counted without reading them. */
  public long count(KeyMatch match, TagFilter filter) {
    if (filter.none().isEmpty() && filter.all().size() + filter.any().size() <= 1) {
      return countCandidates(match, filter);
    }
    long count = 0;
    for (Scan scan = scan(match, filter); scan.next(); ) {
      count++;
    }
    return count;
  }

  /** How many entries a scan with this filter would read, which is no fewer than pass it. */
  public long countCandidates(KeyMatch match, TagFilter filter) {
    if (!TagScopes.narrows(filter)) {
      return count(match);
    }
    long count = 0;
    for (byte[] scope : TagScopes.covering(filter, tries)) {
      count += new Selection(tries.tags(), scope, match.matcher(0)).count(steps);
    }
    return count;
  }

  /** The matches that pass a filter, in entry order. */
  public Scan scan(KeyMatch match, TagFilter filter) {
    Scan candidates =
        TagScopes.narrows(filter) ? scanTagged(match, filter, false, null) : scan(match);
    return new LeafScan(
        () -> {
          while (candidates.next()) {
            if (filter.isEmpty() || filter.passes(EntryLeaves.tags(candidates.value()))) {
              return candidates.leaf();
            }
          }
          return null;
        });
  }

  /** The matches in entry order, or its reverse. */
  public Iterator<Entry> search(SearchQuery query) {
    KeyMatch match = KeyMatch.of(query.match(), folding());
    byte[] after = bound(query);
    Scan scan =
        TagScopes.narrows(query.filter())
            ? scanTagged(match, query.filter(), query.descending(), after)
            : scan(match, query.descending(), after);
    return new EntryIterator(scan, query.filter());
  }

  /** The entries whose key the text's key starts with: the longest first, then in entry order. */
  public Iterator<Entry> prefixesOf(String text) {
    String key = folding().key(text);
    Iterator<Integer> ends =
        IntStream.iterate(reach(key), end -> end >= 0, end -> end - 1)
            .filter(end -> end == key.length() || !Character.isLowSurrogate(key.charAt(end)))
            .iterator();
    return Iterators.concat(
        Iterators.transform(ends, end -> entries(KeyMatch.whole(key.substring(0, end)), false)));
  }

  /** What all the matches start with, spelled as in the first; empty if there is none. */
  public String commonPrefix(String prefix) {
    KeyMatch match = KeyMatch.of(Match.prefix(prefix), folding());
    Iterator<Entry> ascending = entries(match, false);
    if (!ascending.hasNext()) {
      return "";
    }
    // Keys are sorted, so what the first and the last share, all share.
    String first = ascending.next().term();
    String last = entries(match, true).next().term();
    int shared =
        Arrays.mismatch(
            folding().key(first).codePoints().toArray(),
            folding().key(last).codePoints().toArray());
    return shared < 0
        ? first
        : first.substring(0, first.offsetByCodePoints(0, folding().sourceEndDown(first, shared)));
  }

  /**
   * A length, in UTF-16 units, that no prefix of {@code key} which is an entry's key exceeds. It
   * spares a search for each prefix of a text that is far longer than the entries.
   */
  private int reach(String key) {
    for (int length = FIRST_REACH; length < key.length(); length *= 2) {
      int end = Character.isLowSurrogate(key.charAt(length)) ? length + 1 : length;
      if (count(new KeyMatch(key.substring(0, end), Extent.PREFIX, null)) == 0) {
        return length;
      }
    }
    return key.length();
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

  private Iterator<Entry> entries(KeyMatch match, boolean descending) {
    return new EntryIterator(scan(match, descending, null), TagFilter.NONE);
  }

  private Scan scan(KeyMatch match, boolean descending, byte @Nullable [] after) {
    Selection selection = new Selection(tries.entries(), Leaf.NO_VALUE, match.matcher(0));
    return new InOrderWalk(selection, descending, after, steps);
  }

  /** The matching entries of the scopes that cover a filter. Some may yet fail it. */
  private Scan scanTagged(
      KeyMatch match, TagFilter filter, boolean descending, byte @Nullable [] after) {
    List<Scan> scans = new ArrayList<>();
    for (byte[] scope : TagScopes.covering(filter, tries)) {
      if (tries.tags().count(scope) > 0) {
        byte[] bound = after == null ? null : SecondaryKeys.concat(scope, after);
        Selection selection = new Selection(tries.tags(), scope, match.matcher(0));
        Scan keys = new InOrderWalk(selection, descending, bound, steps);
        scans.add(new LeafScan(() -> keys.next() ? entryAt(keys, scope.length) : null));
      }
    }
    return MergedScan.of(scans, descending);
  }

  private Leaf entryAt(Scan keys, int from) {
    steps.spend(TopEntries.STEPS_PER_LOOKUP);
    return tries.entry(Arrays.copyOfRange(keys.key(), from, keys.keyLength()));
  }

  private Folding folding() {
    return tries.options().folding();
  }
}
