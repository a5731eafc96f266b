package dev.prefixd.server.index.segment;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import java.nio.ByteBuffer;

/**
 * An entry on its way through the sort that numbers a segment: by rank, then weight, then key.
 *
 * @param searched its key and weight, and a value without what no query reads
 * @param ordinal its place in key order
 * @param hasValue whether the whole entry has a value
 */
record RankedEntry(Leaf searched, int ordinal, int penalty, boolean hasValue) {
  private static final int ORDINAL_AT = 2 * SortKeys.LONG_DIGITS;

  /** What to sort for an entry. */
  static Leaf encode(Leaf leaf, int ordinal, Analyzer analyzer) {
    Entry searched = analyzer.searchedPart(EntryLeaves.decode(leaf));
    int penalty = analyzer.penaltyOf(searched);
    byte[] key = SortKeys.endingWith(ordinal, ORDINAL_AT);
    SortKeys.spell(
        ~Leaf.sortable(analyzer.rankOf(leaf.weight()) - penalty), key, 0, SortKeys.LONG_DIGITS);
    SortKeys.spell(~Leaf.sortable(leaf.weight()), key, SortKeys.LONG_DIGITS, SortKeys.LONG_DIGITS);
    byte[] value = EntryLeaves.value(searched);
    ByteBuffer record =
        ByteBuffer.allocate(3 * Integer.BYTES + 1 + leaf.key().length + value.length);
    record.putInt(ordinal).putInt(penalty).put((byte) Math.min(1, leaf.value().length));
    record.putInt(leaf.key().length).put(leaf.key()).put(value);
    return new Leaf(key, leaf.weight(), record.array());
  }

  /** The entry that a scan of the sort is on. */
  static RankedEntry decode(Scan sorted) {
    ByteBuffer record = ByteBuffer.wrap(sorted.value());
    int ordinal = record.getInt();
    int penalty = record.getInt();
    boolean hasValue = record.get() != 0;
    byte[] key = new byte[record.getInt()];
    byte[] value = new byte[record.get(key).remaining()];
    record.get(value);
    return new RankedEntry(new Leaf(key, sorted.weight(), value), ordinal, penalty, hasValue);
  }
}
