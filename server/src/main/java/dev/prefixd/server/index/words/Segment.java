package dev.prefixd.server.index.words;

import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.Varints;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some entries, numbered in rank order, and for each {@linkplain Tokens token} the numbers of those
 * that have it. The bytes never change; an entry that is replaced is only marked as deleted.
 *
 * <p>The dictionary is a trie whose weights number the tokens in key order. So the tokens under a
 * prefix are a range, which ends at the prefix's best weight. A prefix with many tokens has a list
 * of its own, stored with the last of them. {@link SegmentWriter} describes the layout.
 */
public final class Segment {
  static final int FOOTER_BYTES = 5 * Long.BYTES;

  /** The table of entries has the position of one in so many. They share a cache line or two. */
  static final int ENTRIES_PER_ROW = 4;

  /** Positions of equal width, which lie side by side, and count from an origin. */
  private record Table(Bytes bytes, long origin, long start, int width) {
    long get(int index) {
      return origin + bytes.getFixed(start + (long) index * width, width);
    }
  }

  private final int size;
  private final Table entries;
  private final Table tokens;
  private final Trie dictionary;
  private final long end;
  private final Exclusions deletions;

  /** The deletions and the hidden {@link Repeats}; null if the segment has no repeat. */
  private final @Nullable Exclusions hidden;

  private final double bestWeight;

  private Segment(
      int size,
      Table entries,
      Table tokens,
      Trie dictionary,
      long end,
      Exclusions deletions,
      @Nullable Exclusions hidden) {
    this.size = size;
    this.entries = entries;
    this.tokens = tokens;
    this.dictionary = dictionary;
    this.end = end;
    this.deletions = deletions;
    this.hidden = hidden;
    int best = deletions.nextIncluded(0);
    bestWeight = best < size ? recordOf(best).weight() : Leaf.DELETED;
  }

  /** Opens the segment between two positions. Bytes that come from a disk need a checksum too. */
  static Segment between(Bytes bytes, long start, long end) throws IOException {
    long footer = end - FOOTER_BYTES;
    Trie.Root root = Trie.Root.before(bytes, footer);
    Trie dictionary =
        new Trie(bytes, new Trie.Root(start + root.position(), root.weight(), root.count()), null);
    long size = bytes.getLong(footer);
    Table entries =
        table(bytes, start, footer + Long.BYTES, (size + ENTRIES_PER_ROW - 1) / ENTRIES_PER_ROW);
    Table tokens = table(bytes, start, footer + 3 * Long.BYTES, dictionary.count());
    if (size < 1
        || size >= Postings.END
        || entries.get(0) != start
        || dictionary.root().position() >= footer) {
      throw new IOException("a segment of words is damaged");
    }
    Segment whole =
        new Segment((int) size, entries, tokens, dictionary, end, Exclusions.NONE, null);
    Exclusions repeats = Repeats.in(whole);
    return repeats.count() == 0 ? whole : whole.with(Exclusions.NONE, repeats);
  }

  private static Table table(Bytes bytes, long origin, long at, long rows) throws IOException {
    long start = origin + bytes.getLong(at);
    long width = bytes.getLong(at + Long.BYTES);
    if (start < origin
        || start > at
        || width < 1
        || width > Long.BYTES
        || rows > (at - start) / width) {
      throw new IOException("a table of a segment of words is damaged");
    }
    return new Table(bytes, origin, start, (int) width);
  }

  /** No live entry is heavier. */
  public double bestWeight() {
    return bestWeight;
  }

  /** A live entry. Its value, if it has one, comes from the tries. */
  public Leaf entry(int number, Tries tries) {
    EntryRecords record = recordOf(number);
    double weight = record.weight();
    byte[] key = record.key();
    return record.hasValue() ? tries.entry(key) : new Leaf(key, weight, Leaf.NO_VALUE);
  }

  /** Deleted entries included. */
  int size() {
    return size;
  }

  int live() {
    return size - deletions.count();
  }

  long bytes() {
    return end - entries.origin;
  }

  /** Its positions count from its start, so the bytes need no change. */
  void copyTo(ByteSink out) throws IOException {
    out.copy(entries.bytes, entries.origin, end);
  }

  /** The live entries. */
  Iterator<Leaf> entries(Tries tries) {
    return IntStream.iterate(
            deletions.nextIncluded(0), n -> n < size, n -> deletions.nextIncluded(n + 1))
        .mapToObj(number -> entry(number, tries))
        .iterator();
  }

  /** The number of a live entry; -1 if this segment does not hold it. */
  int numberOf(Leaf entry) {
    for (int low = 0, high = size - 1; low <= high; ) {
      int middle = (low + high) >>> 1;
      EntryRecords record = recordOf(middle);
      double weight = record.weight();
      byte[] key = weight == entry.weight() ? record.key() : entry.key();
      int order = Leaf.compareRank(entry.weight(), entry.key(), weight, key);
      if (order == 0) {
        return deletions.excludes(middle) ? -1 : middle;
      } else if (order < 0) {
        high = middle - 1;
      } else {
        low = middle + 1;
      }
    }
    return -1;
  }

  /** Deletes live entries, which are given by their numbers. */
  Segment without(Map<Integer, Leaf> deleted) {
    Exclusions all = deletions.flip(deleted.keySet().stream().mapToInt(Integer::intValue), size);
    return with(all, hidden == null ? null : Repeats.afterDeleting(deleted, hidden, all, this));
  }

  IntStream deleted() {
    return deletions.differences(Exclusions.NONE);
  }

  /** The entries that deletions have hidden from {@code distinct} queries, or shown to them. */
  IntStream flippedRepeats() {
    return hidden == null ? IntStream.empty() : hidden.differences(Repeats.in(this));
  }

  /** Takes back, into a new segment, what {@link #deleted} and {@link #flippedRepeats} gave. */
  Segment withFlipped(int[] deleted, int[] repeats) {
    return with(
        deletions.flip(IntStream.of(deleted), size),
        hidden == null ? null : hidden.flip(IntStream.of(repeats), size));
  }

  /** The entries that a query has no use for. */
  Exclusions exclusions(boolean distinct) {
    return distinct && hidden != null ? hidden : deletions;
  }

  /** The entries that have a token, deleted ones included. */
  Postings listOf(String token) {
    byte[] key = Tokens.encode(token, 1);
    key[key.length - 1] = Trie.END;
    Leaf found = dictionary.find(key);
    List<StoredPostings> lists = new ArrayList<>(1);
    if (found != null) {
      addLists((int) found.weight(), 1, lists);
    }
    return Union.of(lists);
  }

  Trie dictionary() {
    return dictionary;
  }

  /** Adds lists that together hold the entries with any of so many tokens, which end at one. */
  void addLists(int lastToken, int count, List<StoredPostings> lists) {
    for (int token = lastToken, left = count; left > 0; ) {
      long position = tokens.get(token);
      ByteBuffer in = tokens.bytes.segment(position);
      int span = 1;
      int length = 0;
      int listAt = 0;
      // A token's own list comes first, and then those of ever shorter prefixes that end with it.
      for (int at = tokens.bytes.offset(position); at >= 0; ) {
        long header = Varints.read(in, at);
        if (header >>> 1 > left) {
          break;
        }
        int lengthAt = Varints.skip(in, at);
        span = (int) (header >>> 1);
        length = (int) Varints.read(in, lengthAt);
        listAt = Varints.skip(in, lengthAt);
        at = (header & 1) == 0 ? -1 : listAt + StoredPostings.bytes(length, size);
      }
      lists.add(StoredPostings.open(in, listAt, length, size));
      token -= span;
      left -= span;
    }
  }

  private Segment with(Exclusions newDeletions, @Nullable Exclusions newHidden) {
    return new Segment(size, entries, tokens, dictionary, end, newDeletions, newHidden);
  }

  private EntryRecords recordOf(int number) {
    EntryRecords record = new EntryRecords(entries.bytes, entries.get(number / ENTRIES_PER_ROW));
    for (int before = number % ENTRIES_PER_ROW; before > 0; before--) {
      record.skip();
    }
    return record;
  }
}
