package dev.prefixd.server.index.segment;

import dev.prefixd.server.index.blobs.ExternalSorter;
import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.TrieWriter;
import java.io.IOException;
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
    Workspace share = work.helper() == null ? work : work.half();
    try (TokenFiler first = new TokenFiler(analyzer, share, counts);
        SecondHalf second = work.helper() == null ? null : new SecondHalf(analyzer, share)) {
      try (ExternalSorter byRank = new ExternalSorter(work.blobs(), work.sortBytes())) {
        sortByRank(entries, byRank);
        if (second == null) {
          writeEntries(byRank.sorted(), first, size);
        } else {
          int half = size - size / 2;
          second.file(
              byRank::sorted, half, counts, () -> writeEntries(byRank.sorted(), first, half));
        }
      }
      writeTokens(first, second);
    }
    out.writeFixed(size, Long.BYTES);
    for (Table.Place table : tables) {
      table.writeTo(out);
    }
  }

  private void sortByRank(Scan entries, ExternalSorter byRank) throws IOException {
    for (; entries.next(); work.steps().spend(1)) {
      if (entries.weight() != Leaf.DELETED) {
        byRank.add(RankedEntry.encode(entries.leaf(), size, analyzer));
        size = Math.addExact(size, 1);
      }
    }
  }

  /**
   * Writes all the entries and their key order, and files those whose numbers are below {@code
   * filed}.
   */
  private void writeEntries(Scan byRank, TokenFiler filer, int filed) throws IOException {
    try (Scratch positions = new Scratch(work.blobs());
        ExternalSorter byKey = new ExternalSorter(work.blobs(), work.sortBytes() / 2)) {
      for (int number = 0; byRank.next(); number++, work.steps().spend(1)) {
        RankedEntry entry = RankedEntry.decode(byRank);
        byKey.add(new Leaf(SortKeys.endingWith(entry.ordinal(), 0), number, Leaf.NO_VALUE));
        if (number % StoredSegment.ENTRIES_PER_POSITION == 0) {
          positions.sink.writeFixed(out.position() - origin, Long.BYTES);
        }
        EntryRecords.write(entry.searched().key(), byRank.weight(), entry.hasValue(), out);
        if (number < filed) {
          filer.file(number, entry);
        }
      }
      tables.add(Table.write(positions.finish(), origin, out));
      writeKeyOrder(byKey.sorted());
    }
  }

  /** Writes the lists, the rows and the dictionary. */
  private void writeTokens(TokenFiler first, @Nullable SecondHalf second) throws IOException {
    try (Scratch trie = new Scratch(work.blobs());
        Scratch positions = new Scratch(work.blobs())) {
      Trie.Root root =
          writeLists(
              second == null ? List.of(first.lists) : List.of(first.lists, second.lists()),
              trie.sink);
      root.writeTo(trie.sink);
      Bytes blocks = trie.finish();
      Trie dictionary = new Trie(blocks, root, null);
      SecondHalf.Meanwhile firstRows =
          () -> first.rows.write(dictionary, origin, out, positions.sink, work.steps());
      if (second == null) {
        firstRows.run();
      } else {
        second.writeRows(dictionary, origin, out, positions.sink, firstRows);
      }
      tables.add(Table.write(positions.finish(), origin, out));
      long moved = out.position() - origin + root.position();
      out.copy(blocks, 0, blocks.length() - Trie.Root.BYTES);
      new Trie.Root(moved, root.weight(), root.count()).writeTo(out);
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
  private Trie.Root writeLists(List<ListSorter> sorters, ByteSink trie) throws IOException {
    try (Scratch positions = new Scratch(work.blobs())) {
      PostingsWriter lists = new PostingsWriter(out, size);
      TrieWriter dictionary = new TrieWriter(trie);
      ListSorter.drain(
          sorters,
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
