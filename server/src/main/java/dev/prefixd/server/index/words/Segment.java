package dev.prefixd.server.index.words;

import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Trie;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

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

  /** In place of twice a whole weight: the eight bytes of a double follow. */
  static final int FRACTIONAL_WEIGHT = 1;

  /** Positions of equal width, which lie side by side. */
  private record Table(Bytes bytes, long start, int width) {
    long get(int index) {
      return bytes.getFixed(start + (long) index * width, width);
    }
  }

  /** Reads varints and bytes from a position on. */
  private static final class Reader {
    final ByteBuffer in;
    int at;

    Reader(Table table, int index) {
      long position = table.get(index);
      in = table.bytes.segment(position);
      at = table.bytes.offset(position);
    }

    long varint() {
      long value = 0;
      for (int shift = 0; ; shift += 7) {
        byte part = in.get(at++);
        value |= (part & 0x7FL) << shift;
        if (part >= 0) {
          return value;
        }
      }
    }

    double weight() {
      long code = varint();
      if (code != FRACTIONAL_WEIGHT) {
        return (double) (code >>> 1);
      }
      at += Double.BYTES;
      return in.getDouble(at - Double.BYTES);
    }

    byte[] key(int length) {
      byte[] key = new byte[length + 1];
      in.get(at, key, 0, length);
      key[length] = Trie.END;
      return key;
    }
  }

  private final int size;
  private final Table entries;
  private final Table tokens;
  private final Trie dictionary;
  private final Deletions deletions;
  private final double bestWeight;

  private Segment(int size, Table entries, Table tokens, Trie dictionary, Deletions deletions) {
    this.size = size;
    this.entries = entries;
    this.tokens = tokens;
    this.dictionary = dictionary;
    this.deletions = deletions;
    int best = deletions.nextLive(0);
    bestWeight = best < size ? new Reader(entries, best).weight() : Leaf.DELETED;
  }

  /** Opens the segment that ends at a position. Bytes that come from a disk need a checksum too. */
  public static Segment before(Bytes bytes, long end) throws IOException {
    long footer = end - FOOTER_BYTES;
    Trie dictionary = new Trie(bytes, Trie.Root.before(bytes, footer), null);
    if (end > bytes.length()) {
      throw new IOException("a segment of words cannot end at byte " + end);
    }
    long size = bytes.getLong(footer);
    Table entries = table(bytes, footer + Long.BYTES, size);
    Table tokens = table(bytes, footer + 3 * Long.BYTES, dictionary.count());
    if (size < 1 || size >= Postings.END || entries.get(0) < 0 || entries.get(0) >= footer) {
      throw new IOException("a segment of words is damaged");
    }
    return new Segment((int) size, entries, tokens, dictionary, Deletions.NONE);
  }

  private static Table table(Bytes bytes, long at, long rows) throws IOException {
    long start = bytes.getLong(at);
    long width = bytes.getLong(at + Long.BYTES);
    if (start < 0 || start > at || width < 1 || width > Long.BYTES || rows > (at - start) / width) {
      throw new IOException("a table of a segment of words is damaged");
    }
    return new Table(bytes, start, (int) width);
  }

  /** No live entry is heavier. */
  public double bestWeight() {
    return bestWeight;
  }

  /** A live entry. Its value, if it has one, comes from the tries. */
  public Leaf entry(int number, Tries tries) {
    Reader record = new Reader(entries, number);
    double weight = record.weight();
    long lengthAndFlag = record.varint();
    byte[] key = record.key((int) (lengthAndFlag >>> 1));
    return (lengthAndFlag & 1) == 0 ? new Leaf(key, weight, Leaf.NO_VALUE) : tries.entry(key);
  }

  /** Deleted entries included. */
  int size() {
    return size;
  }

  int live() {
    return size - deletions.count();
  }

  /** The bytes that it lies in, which in a base hold more than the segment. */
  long bytes() {
    return entries.bytes.length();
  }

  /** The first live entry from this one on, or {@link Postings#END}. */
  int nextLive(int from) {
    int number = deletions.nextLive(from);
    return number < size ? number : Postings.END;
  }

  /** The number of a live entry; -1 if this segment does not hold it. */
  int numberOf(Leaf entry) {
    for (int low = 0, high = size - 1; low <= high; ) {
      int middle = (low + high) >>> 1;
      Reader record = new Reader(entries, middle);
      double weight = record.weight();
      byte[] key =
          weight == entry.weight() ? record.key((int) (record.varint() >>> 1)) : entry.key();
      int order = Leaf.compareRank(entry.weight(), entry.key(), weight, key);
      if (order == 0) {
        return nextLive(middle) == middle ? middle : -1;
      } else if (order < 0) {
        high = middle - 1;
      } else {
        low = middle + 1;
      }
    }
    return -1;
  }

  Segment without(List<Integer> numbers) {
    return new Segment(size, entries, tokens, dictionary, deletions.with(numbers));
  }

  Trie dictionary() {
    return dictionary;
  }

  /** Adds lists that together hold the entries with any of so many tokens, which end at one. */
  void addLists(int lastToken, int count, List<Postings> lists) {
    for (int token = lastToken, left = count; left > 0; ) {
      Reader record = new Reader(tokens, token);
      int span = 1;
      int length = 0;
      int at = 0;
      // A token's own list comes first, and then those of ever shorter prefixes that end with it.
      for (boolean more = true; more; ) {
        long header = record.varint();
        more = (header & 1) != 0;
        if (header >>> 1 > left) {
          break;
        }
        span = (int) (header >>> 1);
        length = (int) record.varint();
        at = record.at;
        record.at += more ? PackedPostings.bytes(length, size) : 0;
      }
      lists.add(new PackedPostings(record.in, at, length, size));
      token -= span;
      left -= span;
    }
  }
}
