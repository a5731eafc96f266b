package dev.prefixd.server.index.segment;

import dev.prefixd.server.index.blobs.ExternalSorter;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.TrieWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes one {@link StoredSegment}. Its memory is that of a {@link Workspace}, and of the lists of
 * the tokens that start with one letter. The parts, in order:
 *
 * <ol>
 *   <li>The {@link EntryRecords} in rank order, and a table of every fourth one's position.
 *   <li>A table of the entries' numbers in key order.
 *   <li>For each token in key order, its lists. Each starts with twice the number of tokens that it
 *       covers, plus 1 if another list follows, and its length. Then a table of their positions.
 *   <li>The {@link Row}s, and a table of their positions.
 *   <li>The dictionary and its root.
 *   <li>The number of entries, and the four tables' places.
 * </ol>
 *
 * <p>Every position counts from the segment's start.
 */
final class SegmentWriter {
  private static final int ORDINAL_AT = 2 * SortKeys.LONG_DIGITS;

  private final Analyzer analyzer;
  private final Workspace work;
  private final ByteSink out;
  private final long origin;
  private final @Nullable WordCounts counts;
  private final List<Table.Place> tables = new ArrayList<>();
  private int size;

  private SegmentWriter(
      Analyzer analyzer, Workspace work, @Nullable WordCounts counts, ByteSink out) {
    this.analyzer = analyzer;
    this.work = work;
    this.counts = counts;
    this.out = out;
    origin = out.position();
  }

  /**
   * Writes the puts among some leaves, of which there must be one.
   *
   * @param counts is given each entry's words
   */
  static void write(
      Scan entries, Analyzer analyzer, Workspace work, @Nullable WordCounts counts, ByteSink out)
      throws IOException {
    new SegmentWriter(analyzer, work, counts, out).write(entries);
  }

  private void write(Scan entries) throws IOException {
    try (ListSorter lists = new ListSorter(work.blobs(), work.sortBytes());
        RowWriter rows = new RowWriter(work.blobs());
        Scratch trie = new Scratch(work.blobs());
        Scratch positions = new Scratch(work.blobs())) {
      try (ExternalSorter byRank = new ExternalSorter(work.blobs(), work.sortBytes());
          ExternalSorter byKey = new ExternalSorter(work.blobs(), work.sortBytes() / 2)) {
        sortByRank(entries, byRank);
        writeEntries(byRank.sorted(), byKey, lists, rows);
        writeKeyOrder(byKey.sorted());
      }
      Trie.Root root = writeLists(lists, trie.sink);
      root.writeTo(trie.sink);
      Bytes blocks = trie.finish();
      rows.write(new Trie(blocks, root, null), origin, out, positions.sink, work.steps());
      tables.add(Table.write(positions.finish(), origin, out));
      long moved = out.position() - origin + root.position();
      out.copy(blocks, 0, blocks.length() - Trie.Root.BYTES);
      new Trie.Root(moved, root.weight(), root.count()).writeTo(out);
    }
    out.writeFixed(size, Long.BYTES);
    for (Table.Place table : tables) {
      table.writeTo(out);
    }
  }

  /** The order is by rank, then weight, then key. Payloads are left behind. */
  private void sortByRank(Scan entries, ExternalSorter byRank) throws IOException {
    for (int ordinal = 0; entries.next(); work.steps().spend(1)) {
      if (entries.weight() != Leaf.DELETED) {
        Leaf leaf = entries.leaf();
        Entry searched = analyzer.searchedPart(EntryLeaves.decode(leaf));
        int penalty = analyzer.penaltyOf(searched);
        byte[] key = SortKeys.endingWith(ordinal, ORDINAL_AT);
        SortKeys.spell(
            ~Leaf.sortable(analyzer.rankOf(leaf.weight()) - penalty), key, 0, SortKeys.LONG_DIGITS);
        SortKeys.spell(
            ~Leaf.sortable(leaf.weight()), key, SortKeys.LONG_DIGITS, SortKeys.LONG_DIGITS);
        byte[] value = EntryLeaves.value(searched);
        ByteBuffer record =
            ByteBuffer.allocate(3 * Integer.BYTES + 1 + leaf.key().length + value.length);
        record.putInt(ordinal).putInt(penalty).put((byte) Math.min(1, leaf.value().length));
        record.putInt(leaf.key().length).put(leaf.key()).put(value);
        byRank.add(new Leaf(key, leaf.weight(), record.array()));
        ordinal = Math.addExact(ordinal, 1);
      }
    }
  }

  private void writeEntries(Scan byRank, ExternalSorter byKey, ListSorter lists, RowWriter rows)
      throws IOException {
    Repeats.Finder repeats = new Repeats.Finder(work.sortBytes());
    Analyzer.Sink sink = sinkOf(lists, rows);
    try (Scratch positions = new Scratch(work.blobs())) {
      for (; byRank.next(); size++) {
        work.steps().spend(1);
        ByteBuffer record = ByteBuffer.wrap(byRank.value());
        byKey.add(new Leaf(SortKeys.endingWith(record.getInt(), 0), size, Leaf.NO_VALUE));
        int penalty = record.getInt();
        boolean hasValue = record.get() != 0;
        byte[] key = new byte[record.getInt()];
        byte[] value = new byte[record.get(key).remaining()];
        record.get(value);
        if (size % StoredSegment.ENTRIES_PER_POSITION == 0) {
          positions.sink.writeFixed(out.position() - origin, Long.BYTES);
        }
        EntryRecords.write(key, byRank.weight(), hasValue, out);
        Entry entry = EntryLeaves.decode(key, key.length, byRank.weight(), value);
        lists.beginEntry(size);
        rows.beginRow(analyzer.rankOf(entry.weight()), penalty, entry.location());
        fileNamesAndTags(entry, key, lists);
        repeats.forEachToken(entry, lists::add);
        if (counts != null) {
          counts.beginEntry(1);
        }
        analyzer.analyze(entry, penalty, sink);
        flushIfFull(lists, rows);
      }
      tables.add(Table.write(positions.finish(), origin, out));
    }
  }

  private static void fileNamesAndTags(Entry entry, byte[] key, ListSorter lists)
      throws IOException {
    lists.addRare(Tokens.of(Tokens.NAME, KeyText.decode(key, 0, KeyText.end(key, 0))));
    for (String alias : entry.aliases()) {
      lists.addRare(Tokens.of(Tokens.NAME, Folding.WORDS.key(alias)));
    }
    entry.tags().forEach(tag -> lists.add(Tokens.of(Tokens.TAG, tag)));
  }

  private Analyzer.Sink sinkOf(ListSorter lists, RowWriter rows) {
    return new Analyzer.Sink() {
      @Override
      public void token(String token) {
        lists.add(token);
      }

      @Override
      public void text(Analyzer.Text text) throws IOException {
        rows.add(text, lists);
        if (counts != null) {
          counts.text(text);
        }
        flushIfFull(lists, rows);
      }
    };
  }

  private static void flushIfFull(ListSorter lists, RowWriter rows) throws IOException {
    if (lists.flushIfFull()) {
      rows.forgetNumbers();
    }
  }

  private void writeKeyOrder(Scan byKey) throws IOException {
    Table.Place place = new Table.Place(out.position() - origin, Table.widthFor(size));
    while (byKey.next()) {
      out.writeFixed((long) byKey.weight(), place.width());
    }
    tables.add(place);
  }

  /** Returns the root of the dictionary, whose weights number the tokens. */
  private Trie.Root writeLists(ListSorter sorted, ByteSink trie) throws IOException {
    try (Scratch positions = new Scratch(work.blobs())) {
      PostingsWriter lists = new PostingsWriter(out, size);
      TrieWriter dictionary = new TrieWriter(trie);
      sorted.drainTo(
          (token, numbers) -> {
            work.steps().spend(1);
            long number = positions.sink.position() / Long.BYTES;
            dictionary.add(token, token.length, (double) number, Leaf.NO_VALUE);
            positions.sink.writeFixed(lists.add(token, numbers) - origin, Long.BYTES);
          });
      lists.finish();
      tables.add(Table.write(positions.finish(), origin, out));
      return dictionary.finish();
    }
  }
}
