package dev.prefixd.server.index.segment;

import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.index.blobs.ExternalSorter;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.edit.MergedScan;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gathers the numbers of the entries that have each token, in bounded memory. The latest are kept
 * by token, and then go to a sort as one piece of that token's list. A token of a kind that seldom
 * recurs goes there at once, so that it does not crowd out the others.
 *
 * <p>A piece has its first number in its key, and all of them in its value.
 */
final class ListSorter implements AutoCloseable {
  /** The heap that a token in {@link #recent} takes, besides its text and its numbers. */
  private static final int BYTES_PER_TOKEN = 128;

  /** Keeps a piece well within what a sort can hold. */
  private static final int MAX_NUMBERS_PER_PIECE = 1 << 16;

  private final ExternalSorter pieces;
  private final int maxRecentBytes;
  private final Map<String, Numbers> recent = new HashMap<>();
  private long recentBytes;
  private int entry;

  /** Takes a token's key in the dictionary, and its entries. */
  interface Sink {
    void add(byte[] token, int[] numbers) throws IOException;
  }

  private static final class Numbers {
    int[] values = new int[2];
    int size;
    int provisional = -1;

    void add(int number) {
      if (size == 0 || values[size - 1] != number) {
        values = size < values.length ? values : Arrays.copyOf(values, 2 * size);
        values[size++] = number;
      }
    }
  }

  ListSorter(BlobStore blobs, int bufferBytes) {
    pieces = new ExternalSorter(blobs, bufferBytes);
    maxRecentBytes = bufferBytes;
  }

  /** Says whose the coming tokens are. The numbers must ascend. */
  void beginEntry(int number) {
    entry = number;
  }

  void add(String token) {
    file(token);
  }

  /** Adds a token of a kind that seldom recurs. A token must always come in the same way. */
  void addRare(String token) throws IOException {
    addPiece(token, new int[] {entry}, 0, 1);
  }

  /** Also returns the token's provisional number, which is {@code next} if it had none. */
  int addNumbered(String token, int next) throws IOException {
    if (token.charAt(0) == Tokens.JOINED) {
      addRare(token);
      // The rows' writer holds an int for each provisional number.
      recentBytes += Integer.BYTES;
      return next;
    }
    Numbers numbers = file(token);
    if (numbers.provisional < 0) {
      numbers.provisional = next;
    }
    return numbers.provisional;
  }

  /** Frees memory if that is due. True if it did, and so forgot the provisional numbers. */
  boolean flushIfFull() throws IOException {
    if (recentBytes <= maxRecentBytes) {
      return false;
    }
    flush();
    return true;
  }

  /** Gives every token in key order, from sorters that each had a run of the entries. */
  static void drain(List<ListSorter> sorters, Sink sink) throws IOException {
    List<Scan> scans = new ArrayList<>();
    for (ListSorter sorter : sorters) {
      sorter.flush();
      scans.add(sorter.pieces.sorted());
    }
    Scan sorted = MergedScan.of(scans, false);
    for (boolean more = sorted.next(); more; ) {
      byte[] token = SortKeys.wholeOf(sorted);
      Numbers numbers = new Numbers();
      do {
        for (ByteBuffer piece = ByteBuffer.wrap(sorted.value()); piece.hasRemaining(); ) {
          numbers.add(piece.getInt());
        }
        more = sorted.next();
      } while (more && SortKeys.isPieceOf(token, sorted));
      sink.add(token, Arrays.copyOf(numbers.values, numbers.size));
    }
  }

  @Override
  public void close() {
    pieces.close();
  }

  private Numbers file(String token) {
    Numbers numbers = recent.get(token);
    if (numbers == null) {
      numbers = new Numbers();
      recent.put(token, numbers);
      recentBytes += BYTES_PER_TOKEN + 2L * token.length();
    }
    numbers.add(entry);
    recentBytes += Integer.BYTES;
    return numbers;
  }

  private void flush() throws IOException {
    for (Map.Entry<String, Numbers> token : recent.entrySet()) {
      Numbers numbers = token.getValue();
      for (int from = 0; from < numbers.size; from += MAX_NUMBERS_PER_PIECE) {
        addPiece(
            token.getKey(),
            numbers.values,
            from,
            Math.min(numbers.size - from, MAX_NUMBERS_PER_PIECE));
      }
    }
    recent.clear();
    recentBytes = 0;
  }

  private void addPiece(String token, int[] numbers, int from, int count) throws IOException {
    ByteBuffer value = ByteBuffer.allocate(count * Integer.BYTES);
    for (int i = 0; i < count; i++) {
      value.putInt(numbers[from + i]);
    }
    pieces.add(
        new Leaf(SortKeys.ofPiece(Tokens.encode(token, 0), numbers[from]), 0, value.array()));
  }
}
