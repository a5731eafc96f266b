package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.model.Limits.MAX_TERM_BYTES;

import com.google.common.base.Utf8;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.WireFormat;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.rpc.transport.RequestDecoding;
import dev.prefixd.server.rpc.wire.Protos;
import dev.prefixd.v1.LoadRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One message of a Load. The largest Loads have only terms and weights, and a generated message for
 * each would cost more than sorting and packing it. So a batch of nothing but valid entries of that
 * kind is read by hand, and any other by the generated code, which thus finds every error.
 */
final class LoadBatch {
  static final RequestDecoding.Reader<LoadBatch> READER =
      new RequestDecoding.Reader<>(LoadRequest.getDefaultInstance()) {
        @Override
        public LoadBatch read(byte[] bytes) throws InvalidProtocolBufferException {
          List<Entry> bare = readBare(bytes);
          return bare != null
              ? new LoadBatch(LoadRequest.getDefaultInstance(), bare, bytes.length)
              : new LoadBatch((LoadRequest) message(bytes), List.of(), bytes.length);
        }
      };

  private static final int ENTRIES =
      LoadRequest.ENTRIES_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int TERM =
      dev.prefixd.v1.Entry.TERM_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int WEIGHT =
      dev.prefixd.v1.Entry.WEIGHT_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_FIXED64;

  private final LoadRequest message;
  private final List<Entry> bare;
  private final int bytes;

  private LoadBatch(LoadRequest message, List<Entry> bare, int bytes) {
    this.message = message;
    this.bare = bare;
    this.bytes = bytes;
  }

  /** For its fields other than the entries. */
  LoadRequest header() {
    return message;
  }

  int bytes() {
    return bytes;
  }

  /** Throws for an invalid entry, which it names by its position in the whole Load. */
  List<Entry> entries(long firstPosition) {
    return bare.isEmpty() ? Protos.entries(message.getEntriesList(), firstPosition) : bare;
  }

  private static @Nullable List<Entry> readBare(byte[] bytes) {
    CodedInputStream in = CodedInputStream.newInstance(bytes);
    List<Entry> entries = new ArrayList<>();
    try {
      while (!in.isAtEnd()) {
        Entry entry = in.readTag() == ENTRIES ? readBare(in) : null;
        if (entry == null) {
          return null;
        }
        entries.add(entry);
      }
      return entries;
    } catch (IOException malformed) {
      return null;
    }
  }

  private static @Nullable Entry readBare(CodedInputStream in) throws IOException {
    int outer = in.pushLimit(in.readRawVarint32());
    if (in.readTag() != TERM) {
      return null;
    }
    byte[] term = in.readByteArray();
    int next = in.readTag();
    double weight = next == WEIGHT ? in.readDouble() : 0;
    boolean valid =
        (next == WEIGHT || next == 0)
            && in.getBytesUntilLimit() == 0
            && term.length > 0
            && term.length <= MAX_TERM_BYTES
            && Utf8.isWellFormed(term)
            && Double.isFinite(weight);
    in.popLimit(outer);
    return valid ? Entry.ofUtf8(term, weight) : null;
  }
}
