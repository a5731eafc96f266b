package dev.prefixd.server.index.segment;

import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.Varints;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes a segment's {@link Row}s. A token's number is known only once all tokens have been sorted,
 * so the rows are first drafted with the provisional numbers.
 *
 * <p>A draft is a series of steps, each a varint code and what that needs.
 */
final class RowWriter implements AutoCloseable {
  /** Begins a row: the rank of the weight, the header, and any location. */
  private static final int ROW = 0;

  /** Begins a text: its four varints. */
  private static final int TEXT = 1;

  /** All provisional numbers are forgotten. */
  private static final int FORGET = 2;

  /** A token that gets the next provisional number: its length, its key, and its byte. */
  private static final int NEW_TOKEN = 3;

  /** Plus a provisional number: a token that has been seen, and its byte. */
  private static final int KNOWN_TOKEN = 4;

  private static final int TEXT_FIELDS = 4;

  private final Scratch scratch;
  private final ByteSink draft;
  private int numbered;

  RowWriter(BlobStore blobs) throws IOException {
    scratch = new Scratch(blobs);
    draft = scratch.sink;
  }

  void beginRow(double rankOfWeight, int penalty, @Nullable Location location) throws IOException {
    draft.writeVarint(ROW);
    EntryRecords.writeNumber(rankOfWeight, draft);
    draft.writeVarint((long) penalty << 1 | (location == null ? 0 : 1));
    if (location != null) {
      draft.writeFixed(Double.doubleToRawLongBits(location.latitude()), Double.BYTES);
      draft.writeFixed(Double.doubleToRawLongBits(location.longitude()), Double.BYTES);
    }
  }

  /** Drafts a text, and files its tokens. */
  void add(Analyzer.Text text, ListSorter lists) throws IOException {
    draft.writeVarint(TEXT);
    draft.writeVarint(text.source());
    draft.writeVarint(text.words());
    draft.writeVarint(text.places());
    draft.writeVarint(text.tokens().size());
    int place = 0;
    for (Analyzer.Placed placed : text.tokens()) {
      int provisional = lists.addNumbered(placed.token(), numbered);
      if (provisional == numbered) {
        byte[] key = Tokens.key(placed.token());
        draft.writeVarint(NEW_TOKEN);
        draft.writeVarint(key.length);
        draft.write(key, 0, key.length);
        numbered++;
      } else {
        draft.writeVarint(KNOWN_TOKEN + (long) provisional);
      }
      draft.writeFixed((placed.place() - place) << Row.PLACES_BITS | (placed.places() - 1), 1);
      place = placed.place();
    }
  }

  /** To be called whenever the sorter has forgotten the provisional numbers. */
  void forgetNumbers() throws IOException {
    draft.writeVarint(FORGET);
    numbered = 0;
  }

  /** Writes the rows, and the position of each to another sink. */
  void write(Trie dictionary, long origin, ByteSink out, ByteSink positions, StepCounter steps)
      throws IOException {
    long length = draft.position();
    // Varints are skipped by loading a whole long.
    draft.writeFixed(0, Long.BYTES);
    Bytes bytes = scratch.finish();
    int width = Table.widthFor(dictionary.count());
    int[] numbers = new int[Long.SIZE];
    int known = 0;
    for (long position = 0; position < length; steps.spend(1)) {
      ByteBuffer in = bytes.buffer(position);
      int start = bytes.offset(position);
      int code = (int) Varints.read(in, start);
      int at = Varints.skip(in, start);
      if (code == FORGET) {
        known = 0;
      } else if (code == ROW || code == TEXT) {
        if (code == ROW && position > 0) {
          out.writeVarint(0);
        }
        if (code == ROW) {
          positions.writeFixed(out.position() - origin, Long.BYTES);
        }
        int end = code == ROW ? endOfRowHeader(in, at) : endOfTextHeader(in, at);
        out.copy(bytes, position + at - start, position + end - start);
        at = end;
      } else {
        if (code == NEW_TOKEN) {
          byte[] key = new byte[(int) Varints.read(in, at)];
          at = Varints.skip(in, at);
          in.get(at, key);
          at += key.length;
          numbers = known < numbers.length ? numbers : Arrays.copyOf(numbers, 2 * known);
          numbers[known++] = (int) Objects.requireNonNull(dictionary.find(key)).weight();
        }
        out.writeFixed(numbers[code == NEW_TOKEN ? known - 1 : code - KNOWN_TOKEN], width);
        out.writeFixed(in.get(at++), 1);
      }
      position += at - start;
    }
    out.writeVarint(0);
  }

  @Override
  public void close() throws IOException {
    scratch.close();
  }

  private static int endOfRowHeader(ByteBuffer in, int start) {
    int header = EntryRecords.skipNumber(in, start);
    return Varints.skip(in, header) + (in.get(header) & 1) * 2 * Double.BYTES;
  }

  private static int endOfTextHeader(ByteBuffer in, int start) {
    int at = start;
    for (int i = 0; i < TEXT_FIELDS; i++) {
      at = Varints.skip(in, at);
    }
    return at;
  }
}
