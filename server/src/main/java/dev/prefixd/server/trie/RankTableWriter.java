package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.PackedFormat.LONGS;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;

/**
 * Writes a {@link RankTable} in bounded memory. One sort puts the entries in rank order, which
 * numbers them, and another puts those numbers back in key order.
 */
public final class RankTableWriter {
  // A number in a sort key has seven bits to a byte, below a set bit that keeps it from being END.
  private static final int DIGIT_BITS = 7;
  private static final int WEIGHT_DIGITS = 10;
  private static final int ORDINAL_DIGITS = 5;

  private final ByteSink out;
  private final Scratch.Sorter byRank;
  private final Scratch.Sorter byOrdinal;
  private int ordinal;

  /** The highest position in an address. */
  private long furthest;

  private RankTableWriter(OutputStream out, Scratch scratch) {
    this.out = new ByteSink(out);
    this.byRank = scratch.newSorter();
    this.byOrdinal = scratch.newSorter();
  }

  /**
   * Writes the table of two tries, or nothing if they have more leaves than a table can number.
   *
   * @param entries not empty, and with every leaf marked as pointed to
   */
  public static void write(
      PackedTrie entries, PackedTrie pointers, OutputStream out, Scratch scratch)
      throws IOException {
    if (!RankTable.fits(entries, pointers)) {
      return;
    }
    RankTableWriter writer = new RankTableWriter(out, scratch);
    ContextWriter.write(entries, writer.out, writer::addEntry);
    int width = EdgeNumbers.width(writer.furthest + 1);
    writer.writeAddresses(width);
    Bytes ranks = scratch.keep(writer::writeRanksInKeyOrder);
    PyramidWriter.write(row -> addRow(ranks, pointers, row), writer.out, scratch);
    writer.out.writeFixed(width, RankTable.FOOTER_BYTES);
    writer.out.flush();
  }

  private void addEntry(double weight, long record, long context) throws IOException {
    long bits = Double.doubleToLongBits(weight);
    long heaviestFirst = bits ^ ~(bits >> (Long.SIZE - 1) | Long.MIN_VALUE);
    byte[] key = newKey(WEIGHT_DIGITS + ORDINAL_DIGITS);
    spell(heaviestFirst, key, 0, WEIGHT_DIGITS);
    spell(ordinal++, key, WEIGHT_DIGITS, ORDINAL_DIGITS);
    byte[] address = new byte[2 * Long.BYTES];
    LONGS.set(address, 0, record);
    LONGS.set(address, Long.BYTES, context);
    byRank.add(new Leaf(key, 0, address));
    furthest = Math.max(furthest, Math.max(record, context));
  }

  private void writeAddresses(int width) throws IOException {
    Scan entries = byRank.sorted();
    for (int rank = 0; entries.next(); rank++) {
      byte[] address = Objects.requireNonNull(entries.value());
      out.writeFixed((long) LONGS.get(address, 0), width);
      out.writeFixed((long) LONGS.get(address, Long.BYTES), width);
      byte[] key = newKey(ORDINAL_DIGITS);
      System.arraycopy(entries.key(), WEIGHT_DIGITS, key, 0, ORDINAL_DIGITS);
      // The rank travels as the leaf's weight.
      byOrdinal.add(new Leaf(key, rank, Leaf.NO_VALUE));
    }
  }

  private void writeRanksInKeyOrder(OutputStream to) throws IOException {
    ByteSink ranks = new ByteSink(to);
    for (Scan entries = byOrdinal.sorted(); entries.next(); ) {
      ranks.writeFixed((int) entries.weight(), Integer.BYTES);
    }
    ranks.flush();
  }

  private static void addRow(Bytes ranks, PackedTrie pointers, PyramidWriter row)
      throws IOException {
    row.addAll(ranks);
    for (Path path = new Path(pointers.root()); path.nextLeaf(0, false); ) {
      row.add(ranks.getInt(((PackedCursor) path.edge()).leafTarget() * Integer.BYTES));
    }
  }

  private static byte[] newKey(int digits) {
    byte[] key = new byte[digits + 1];
    key[digits] = Trie.END;
    return key;
  }

  /** Spells an unsigned number so that keys sort as the numbers do. */
  private static void spell(long number, byte[] key, int at, int digits) {
    long rest = number;
    for (int i = at + digits - 1; i >= at; i--, rest >>>= DIGIT_BITS) {
      key[i] = (byte) (rest | 1 << DIGIT_BITS);
    }
  }
}
