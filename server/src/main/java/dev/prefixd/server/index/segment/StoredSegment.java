package dev.prefixd.server.index.segment;

import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.Varints;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * The bytes of a segment, which never change. {@link SegmentWriter} describes the layout.
 *
 * <p>The dictionary is a trie whose weights number the tokens in key order. So the tokens under a
 * prefix are a range, which ends at the prefix's best weight. A prefix with many tokens has a list
 * of its own, stored with the last of them.
 */
public final class StoredSegment {
  /** The table of entries has the position of one in so many. They share a cache line or two. */
  static final int ENTRIES_PER_POSITION = 4;

  private static final int TABLES = 4;
  private static final int FOOTER_BYTES = Long.BYTES + TABLES * Table.PLACE_BYTES;

  private final Bytes bytes;
  private final long origin;
  private final long end;
  private final int size;
  private final Table entries;
  private final Table keyOrder;
  private final Table lists;
  private final Table rows;
  private final Trie dictionary;

  /** Opens the segment between two positions. Bytes that come from a disk need a checksum too. */
  StoredSegment(Bytes bytes, long origin, long end) throws IOException {
    this.bytes = bytes;
    this.origin = origin;
    this.end = end;
    long footer = end - FOOTER_BYTES;
    Trie.Root root = Trie.Root.before(bytes, footer);
    dictionary =
        new Trie(bytes, new Trie.Root(origin + root.position(), root.weight(), root.count()), null);
    long count = bytes.getLong(footer);
    if (count < 1 || count >= Postings.END || dictionary.root().position() >= footer) {
      throw new IOException("a segment of words is damaged");
    }
    size = (int) count;
    long at = footer + Long.BYTES;
    entries =
        Table.open(bytes, origin, at, (count + ENTRIES_PER_POSITION - 1) / ENTRIES_PER_POSITION);
    keyOrder = Table.open(bytes, origin, at + Table.PLACE_BYTES, count);
    lists = Table.open(bytes, origin, at + 2 * Table.PLACE_BYTES, dictionary.count());
    rows = Table.open(bytes, origin, at + 3 * Table.PLACE_BYTES, count);
  }

  /** How many entries it was built with. */
  public int size() {
    return size;
  }

  public Trie dictionary() {
    return dictionary;
  }

  public Row newRow() {
    return new Row(this);
  }

  /** Gives lists that together hold the entries with any of so many tokens, which end at one. */
  public void forEachList(int lastToken, int count, Consumer<StoredPostings> sink) {
    for (int token = lastToken, left = count; left > 0; ) {
      long position = origin + lists.get(token);
      ByteBuffer in = bytes.buffer(position);
      int span = 1;
      int length = 0;
      int listAt = 0;
      // A token's own list comes first, and then those of ever shorter prefixes that end with it.
      for (int at = bytes.offset(position); at >= 0; ) {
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
      sink.accept(StoredPostings.open(in, listAt, length, size));
      token -= span;
      left -= span;
    }
  }

  /** A token's number; -1 if no entry was built with it. */
  public int numberOf(String token) {
    Leaf found = dictionary.find(Tokens.key(token));
    return found == null ? -1 : (int) found.weight();
  }

  /** The entries that have a token, deleted ones included. */
  public Postings listOf(String token) {
    int number = numberOf(token);
    List<StoredPostings> found = new ArrayList<>(1);
    if (number >= 0) {
      forEachList(number, 1, found::add);
    }
    return Union.of(found);
  }

  /** The number of the entry with a primary key; -1 if there is none. */
  int entryWith(byte[] key) {
    for (int low = 0, high = size - 1; low <= high; ) {
      int middle = (low + high) >>> 1;
      int number = entryAt(middle);
      EntryRecords record = recordOf(number);
      record.weight();
      int order = Arrays.compareUnsigned(key, record.key());
      if (order == 0) {
        return number;
      } else if (order < 0) {
        high = middle - 1;
      } else {
        low = middle + 1;
      }
    }
    return -1;
  }

  /** The number of the entry that has a place in key order. */
  int entryAt(int ordinal) {
    return (int) keyOrder.get(ordinal);
  }

  EntryRecords recordOf(int number) {
    EntryRecords record =
        new EntryRecords(bytes, origin + entries.get(number / ENTRIES_PER_POSITION));
    for (int before = number % ENTRIES_PER_POSITION; before > 0; before--) {
      record.skip();
    }
    return record;
  }

  long rowPosition(int number) {
    return origin + rows.get(number);
  }

  Bytes bytes() {
    return bytes;
  }

  long length() {
    return end - origin;
  }

  /** Its positions count from its start, so the bytes need no change. */
  void copyTo(ByteSink out) throws IOException {
    out.copy(bytes, origin, end);
  }
}
