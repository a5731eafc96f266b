package dev.prefixd.server.index.words;

import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.index.blobs.ExternalSorter;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.StreamSink;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.TrieWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a {@link Segment}. Its memory is that of two sorts, and of the lists of the tokens that
 * start with one letter. The parts, in order:
 *
 * <ol>
 *   <li>The {@link EntryRecords} in rank order, and a table of every fourth one's position.
 *   <li>For each token in key order, its lists. Each starts with twice the number of tokens that it
 *       covers, plus 1 if another list follows, and its length. Then a table of their positions.
 *   <li>The dictionary and its root.
 *   <li>The number of entries, and each table's position and width.
 * </ol>
 *
 * <p>Every position counts from the segment's start. A writer writes one segment.
 */
public final class SegmentWriter {
  // A number in a sort key has seven bits to a byte, below a set bit that keeps it from being END.
  private static final int DIGIT_BITS = 7;
  private static final int WEIGHT_DIGITS = 10;
  private static final int NUMBER_DIGITS = 5;

  /** The heap that a token in {@link #recent} takes, besides its text and its numbers. */
  private static final int BYTES_PER_TOKEN = 128;

  /** Keeps the numbers of one token, as a value, well within what a sort can hold. */
  private static final int MAX_RECENT_BYTES = 4 << 20;

  private final BlobStore blobs;
  private final int sortBufferBytes;
  private final StepCounter steps;
  private final ByteSink out;

  /** The numbers of each token among the latest entries. */
  private final Map<String, Numbers> recent = new HashMap<>();

  private long origin;
  private long recentBytes;
  private int size;

  private static final class Numbers {
    int[] values = new int[2];
    int size;

    void add(int number) {
      if (size == 0 || values[size - 1] != number) {
        values = size < values.length ? values : Arrays.copyOf(values, 2 * size);
        values[size++] = number;
      }
    }
  }

  public SegmentWriter(BlobStore blobs, int sortBufferBytes, StepCounter steps, ByteSink out) {
    this.blobs = blobs;
    this.sortBufferBytes = sortBufferBytes / 2;
    this.steps = steps;
    this.out = out;
  }

  /** Writes the puts among some leaves, of which there must be one. They may be in any order. */
  void write(Scan entries) throws IOException {
    origin = out.position();
    try (ExternalSorter byRank = new ExternalSorter(blobs, sortBufferBytes);
        ExternalSorter byToken = new ExternalSorter(blobs, sortBufferBytes)) {
      while (entries.next()) {
        steps.spend(1);
        if (entries.weight() != Leaf.DELETED) {
          byRank.add(new Leaf(rankKey(entries), entries.weight(), entries.value()));
        }
      }
      long[] entryTable = writeEntries(byRank.sorted(), byToken);
      long[] tokenTable = writeTokens(byToken.sorted());
      for (long field :
          List.of((long) size, entryTable[0], entryTable[1], tokenTable[0], tokenTable[1])) {
        out.writeFixed(field, Long.BYTES);
      }
    }
  }

  private long[] writeEntries(Scan byRank, ExternalSorter byToken) throws IOException {
    Repeats.Finder repeats = new Repeats.Finder(sortBufferBytes);
    try (Scratch positions = new Scratch(blobs)) {
      while (byRank.next()) {
        steps.spend(1);
        byte[] key = Arrays.copyOfRange(byRank.key(), WEIGHT_DIGITS, byRank.keyLength());
        Leaf entry = new Leaf(key, byRank.weight(), byRank.value());
        if (size % Segment.ENTRIES_PER_ROW == 0) {
          positions.sink.writeFixed(out.position() - origin, Long.BYTES);
        }
        EntryRecords.write(entry, out);
        Entry decoded = EntryLeaves.decode(entry);
        Tokens.forEach(decoded, this::addToken);
        repeats.forEachToken(decoded, this::addToken);
        size = Math.addExact(size, 1);
        if (recentBytes > Math.min(sortBufferBytes, MAX_RECENT_BYTES)) {
          sortRecent(byToken);
        }
      }
      sortRecent(byToken);
      return writeTable(positions.finish());
    }
  }

  private void addToken(String token) {
    Numbers numbers = recent.get(token);
    if (numbers == null) {
      numbers = new Numbers();
      recent.put(token, numbers);
      recentBytes += BYTES_PER_TOKEN + 2L * token.length();
    }
    numbers.add(size);
    recentBytes += Integer.BYTES;
  }

  /** A sort key is a token, a 0 and its first number, so a token's pieces come out in order. */
  private void sortRecent(ExternalSorter byToken) throws IOException {
    for (Map.Entry<String, Numbers> token : recent.entrySet()) {
      Numbers numbers = token.getValue();
      byte[] key = Tokens.encode(token.getKey(), 1 + NUMBER_DIGITS + 1);
      spell(numbers.values[0], key, key.length - 1 - NUMBER_DIGITS, NUMBER_DIGITS);
      key[key.length - 1] = Trie.END;
      ByteBuffer value = ByteBuffer.allocate(numbers.size * Integer.BYTES);
      value.asIntBuffer().put(numbers.values, 0, numbers.size);
      byToken.add(new Leaf(key, 0, value.array()));
    }
    recent.clear();
    recentBytes = 0;
  }

  private long[] writeTokens(Scan pieces) throws IOException {
    try (Scratch positions = new Scratch(blobs);
        Scratch trie = new Scratch(blobs)) {
      PostingsWriter lists = new PostingsWriter(out, size);
      TrieWriter dictionary = new TrieWriter(trie.sink);
      int tokens = 0;
      for (boolean more = pieces.next(); more; tokens++) {
        steps.spend(1);
        int length = pieces.keyLength() - NUMBER_DIGITS - 1;
        byte[] token = Arrays.copyOf(pieces.key(), length);
        Numbers numbers = new Numbers();
        do {
          for (ByteBuffer piece = ByteBuffer.wrap(pieces.value()); piece.hasRemaining(); ) {
            numbers.add(piece.getInt());
          }
          more = pieces.next();
        } while (more && Arrays.mismatch(token, pieces.key()) == length);
        token[length - 1] = Trie.END;
        long position = lists.add(token, Arrays.copyOf(numbers.values, numbers.size));
        positions.sink.writeFixed(position - origin, Long.BYTES);
        dictionary.add(token, length, tokens, Leaf.NO_VALUE);
      }
      lists.finish();
      long[] table = writeTable(positions.finish());

      Trie.Root root = dictionary.finish();
      Bytes blocks = trie.finish();
      Trie.Root moved =
          new Trie.Root(out.position() - origin + root.position(), root.weight(), root.count());
      out.copy(blocks, 0, blocks.length());
      moved.writeTo(out);
      return table;
    }
  }

  /** Writes positions in the fewest bytes that hold them all, and returns where and how wide. */
  private long[] writeTable(Bytes positions) throws IOException {
    long start = out.position() - origin;
    int width = Long.BYTES - Long.numberOfLeadingZeros(start | 1) / Byte.SIZE;
    for (long at = 0; at < positions.length(); at += Long.BYTES) {
      out.writeFixed(positions.getLong(at), width);
    }
    return new long[] {start, width};
  }

  /** A key that sorts in rank order. */
  private static byte[] rankKey(Scan entry) {
    byte[] key = new byte[WEIGHT_DIGITS + entry.keyLength()];
    spell(~Leaf.sortable(entry.weight()), key, 0, WEIGHT_DIGITS);
    System.arraycopy(entry.key(), 0, key, WEIGHT_DIGITS, entry.keyLength());
    return key;
  }

  /** Spells an unsigned number so that keys sort as the numbers do. */
  private static void spell(long number, byte[] key, int at, int digits) {
    long rest = number;
    for (int i = at + digits - 1; i >= at; i--, rest >>>= DIGIT_BITS) {
      key[i] = (byte) (rest | 1 << DIGIT_BITS);
    }
  }

  /** Bytes that are made alongside the segment, and join it later. */
  private static final class Scratch implements AutoCloseable {
    private final BlobStore.Writer writer;
    final StreamSink sink;
    private BlobStore.@Nullable Blob blob;

    Scratch(BlobStore blobs) throws IOException {
      writer = blobs.createScratch();
      sink = new StreamSink(writer);
    }

    Bytes finish() throws IOException {
      sink.flush();
      blob = writer.finish();
      return blob.bytes();
    }

    @Override
    public void close() throws IOException {
      if (blob != null) {
        blob.release();
      }
      writer.close();
    }
  }
}
