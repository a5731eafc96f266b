package dev.prefixd.server.rpc;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import dev.prefixd.server.index.Entry;
import dev.prefixd.v1.SearchResponse;
import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/**
 * A {@link SearchResponse} written straight to its wire form. Building a message for each entry and
 * then serialising it would cost more than finding the entry does.
 */
final class SearchBatch {
  /** For responses alone. */
  static final MethodDescriptor.Marshaller<SearchBatch> MARSHALLER =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(SearchBatch batch) {
          return new Contents(batch.bytes, batch.size);
        }

        @Override
        public SearchBatch parse(InputStream stream) {
          throw new UnsupportedOperationException("a server only sends these");
        }
      };

  private static final byte ENTRY_TAG =
      SearchResponse.ENTRIES_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final byte TERM_TAG =
      dev.prefixd.v1.Entry.TERM_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final byte WEIGHT_TAG =
      dev.prefixd.v1.Entry.WEIGHT_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_FIXED64;
  private static final int WEIGHT_BYTES = 1 + Double.BYTES;

  /** Up to this, the lengths of a term and of its entry are one byte each. */
  private static final int SHORT_TERM = 127 - 2 - WEIGHT_BYTES;

  /** For the entry that fills a batch, and its cursor, if they are of the usual size. */
  private static final int SPARE_BYTES = 256;

  private byte[] bytes;
  private int size;
  private boolean hasEntries;

  SearchBatch(int expectedBytes) {
    bytes = new byte[expectedBytes + SPARE_BYTES];
  }

  int size() {
    return size;
  }

  boolean hasEntries() {
    return hasEntries;
  }

  void add(Entry entry) {
    hasEntries = true;
    ByteString term = entry.termBytes();
    if (term.size() > SHORT_TERM || entry.hasDetails()) {
      append(SearchResponse.newBuilder().addEntries(Protos.message(entry)).build());
      return;
    }
    long weight = Double.doubleToRawLongBits(entry.weight());
    int length = 2 + term.size() + (weight == 0 ? 0 : WEIGHT_BYTES);
    byte[] out = room(2 + length);
    int at = size;
    out[at++] = ENTRY_TAG;
    out[at++] = (byte) length;
    out[at++] = TERM_TAG;
    out[at++] = (byte) term.size();
    term.copyTo(out, at);
    at += term.size();
    if (weight != 0) {
      out[at++] = WEIGHT_TAG;
      for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
        out[at++] = (byte) (weight >>> shift);
      }
    }
    size = at;
  }

  SearchBatch finish(String cursor, long revision) {
    append(SearchResponse.newBuilder().setCursor(cursor).setRevision(revision).build());
    return this;
  }

  /** Messages of one type that follow each other on the wire read as one. */
  private void append(SearchResponse part) {
    int length = part.getSerializedSize();
    try {
      part.writeTo(CodedOutputStream.newInstance(room(length), size, length));
    } catch (IOException e) {
      throw new AssertionError("the array was sized to fit", e);
    }
    size += length;
  }

  private byte[] room(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more + SPARE_BYTES, bytes.length * 2));
    }
    return bytes;
  }

  /** Lets gRPC copy the bytes once, into its own buffers. */
  private static final class Contents extends ByteArrayInputStream
      implements Drainable, KnownLength {
    Contents(byte[] bytes, int size) {
      super(bytes, 0, size);
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      return (int) transferTo(target);
    }
  }
}
