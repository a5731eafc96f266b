package dev.prefixd.server.rpc.wire;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.MessageLite;
import com.google.protobuf.WireFormat;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.v1.AutocompleteResponse;
import dev.prefixd.v1.Highlight;
import dev.prefixd.v1.SearchResponse;
import dev.prefixd.v1.SuggestResponse;
import io.grpc.Drainable;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/**
 * A response written straight to its wire form. Building a message for each entry and then
 * serialising it would cost more than finding the entry does.
 *
 * <p>Only the commonest fields are written by hand. Messages of one type that follow each other on
 * the wire read as one, so all else is {@linkplain #append appended} by the generated code.
 */
public final class Reply {
  /** For responses alone. */
  public static final MethodDescriptor.Marshaller<Reply> MARSHALLER =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(Reply reply) {
          return new Body(reply.bytes, reply.size);
        }

        @Override
        public Reply parse(InputStream stream) {
          throw new UnsupportedOperationException("a server only sends these");
        }
      };

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final int WEIGHT_BYTES = 1 + Double.BYTES;
  private static final int MAX_VARINT_FIELD_BYTES = 11;

  /** Up to this, the lengths of a term, its entry and its suggestion are one byte each. */
  private static final int SHORT_TERM = 80;

  /** As many highlights as then fit beside such a term, at 6 bytes each. */
  private static final int FEW_HIGHLIGHTS = 4;

  private byte[] bytes;
  private int size;

  public Reply(int expectedBytes) {
    bytes = new byte[expectedBytes];
  }

  public static Reply of(MessageLite message) {
    return new Reply(message.getSerializedSize()).append(message);
  }

  /** An {@link AutocompleteResponse} whose result is a {@link SuggestResponse}. */
  public static Reply answering(long sequence, Reply result) {
    Reply reply = new Reply(result.size + 2 * MAX_VARINT_FIELD_BYTES);
    reply.number(AutocompleteResponse.SEQUENCE_FIELD_NUMBER, sequence);
    reply.delimited(AutocompleteResponse.RESULT_FIELD_NUMBER, result.size);
    System.arraycopy(result.bytes, 0, reply.bytes, reply.size, result.size);
    reply.size += result.size;
    return reply;
  }

  public int size() {
    return size;
  }

  /** Takes back what has been added since it had this size. */
  public void cut(int earlierSize) {
    size = earlierSize;
  }

  /**
   * Adds to the entries of a {@link SearchResponse}, or of a PrefixesOfResponse: the same field.
   */
  public void add(Entry entry) {
    byte[] term = entry.termUtf8();
    if (term.length > SHORT_TERM || entry.hasDetails()) {
      append(SearchResponse.newBuilder().addEntries(Protos.message(entry)).build());
    } else {
      bareEntry(SearchResponse.ENTRIES_FIELD_NUMBER, term, entry.weight());
    }
  }

  /** Adds to the suggestions of a {@link SuggestResponse}. */
  public void add(Suggestion suggestion) {
    Entry entry = suggestion.entry();
    List<Span> highlights = suggestion.highlights();
    byte[] term = entry.termUtf8();
    if (term.length > SHORT_TERM
        || entry.hasDetails()
        || !suggestion.alias().isEmpty()
        || suggestion.relevance() != null
        || highlights.size() > FEW_HIGHLIGHTS) {
      append(SuggestResponse.newBuilder().addSuggestions(Protos.message(suggestion)).build());
      return;
    }
    delimited(SuggestResponse.SUGGESTIONS_FIELD_NUMBER, 0);
    int start = size;
    bareEntry(dev.prefixd.v1.Suggestion.ENTRY_FIELD_NUMBER, term, entry.weight());
    number(dev.prefixd.v1.Suggestion.EDITS_FIELD_NUMBER, suggestion.edits());
    number(dev.prefixd.v1.Suggestion.MATCH_START_FIELD_NUMBER, suggestion.matchStart());
    number(dev.prefixd.v1.Suggestion.MATCH_END_FIELD_NUMBER, suggestion.matchEnd());
    for (int i = 0; i < highlights.size(); i++) {
      highlight(highlights.get(i));
    }
    bytes[start - 1] = (byte) (size - start);
  }

  private void highlight(Span span) {
    delimited(dev.prefixd.v1.Suggestion.HIGHLIGHTS_FIELD_NUMBER, 0);
    int start = size;
    number(Highlight.START_FIELD_NUMBER, span.start());
    number(Highlight.END_FIELD_NUMBER, span.end());
    bytes[start - 1] = (byte) (size - start);
  }

  /** Adds an unsigned field, whose number is below 16. */
  public Reply number(int field, long value) {
    if (value != 0) {
      varintField(tag(field, WireFormat.WIRETYPE_VARINT), value);
    }
    return this;
  }

  /** Adds the fields of a message of the reply's own type. */
  public Reply append(MessageLite part) {
    int length = part.getSerializedSize();
    try {
      part.writeTo(CodedOutputStream.newInstance(room(length), size, length));
    } catch (IOException e) {
      throw new AssertionError("the array was sized to fit", e);
    }
    size += length;
    return this;
  }

  private void bareEntry(int field, byte[] term, double weight) {
    int length = 2 + term.length + (weight == 0 ? 0 : WEIGHT_BYTES);
    byte[] out = room(2 + length);
    int at = size;
    out[at] = tag(field, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    out[at + 1] = (byte) length;
    out[at + 2] = tag(dev.prefixd.v1.Entry.TERM_FIELD_NUMBER, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    out[at + 3] = (byte) term.length;
    System.arraycopy(term, 0, out, at + 4, term.length);
    size = at + 2 + length;
    if (weight != 0) {
      out[size - WEIGHT_BYTES] =
          tag(dev.prefixd.v1.Entry.WEIGHT_FIELD_NUMBER, WireFormat.WIRETYPE_FIXED64);
      LONGS.set(out, size - Double.BYTES, Double.doubleToRawLongBits(weight));
    }
  }

  private void delimited(int field, int length) {
    varintField(tag(field, WireFormat.WIRETYPE_LENGTH_DELIMITED), length);
  }

  private void varintField(byte tag, long value) {
    byte[] out = room(MAX_VARINT_FIELD_BYTES);
    int at = size;
    out[at++] = tag;
    long rest = value;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      out[at++] = (byte) (rest | 0x80);
    }
    out[at++] = (byte) rest;
    size = at;
  }

  private static byte tag(int field, int wireType) {
    return (byte) (field << 3 | wireType);
  }

  private byte[] room(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, bytes.length * 2));
    }
    return bytes;
  }

  /** Lets gRPC copy the bytes once, into its own buffers. */
  private static final class Body extends ByteArrayInputStream implements Drainable, KnownLength {
    Body(byte[] bytes, int size) {
      super(bytes, 0, size);
    }

    @Override
    public int drainTo(OutputStream target) throws IOException {
      return (int) transferTo(target);
    }
  }
}
