package dev.prefixd.server.store;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The values that the log and checkpoints share, in protobuf's primitives and without its tags.
 * Malformed bytes are an {@link InvalidProtocolBufferException}, which tells them from a disk
 * error.
 */
final class ValueCodec {
  private static final int HAS_ID = 1;
  private static final int HAS_WEIGHT = 2;
  private static final int HAS_PAYLOAD = 4;
  private static final int HAS_TAGS = 8;
  private static final int HAS_ALIASES = 16;
  private static final int KNOWN_FLAGS = 31;

  /** Added to the code of the matching when a list of synonym groups follows the infix. */
  private static final int HAS_SYNONYMS = 16;

  // Positions in these lists are stored, so the lists may only grow at the end.
  private static final List<Matching> MATCHINGS =
      List.of(Matching.EXACT, Matching.FOLDED, Matching.WORDS, Matching.RELEVANCE);
  private static final List<Infix> INFIXES = List.of(Infix.NONE, Infix.WORDS, Infix.SUBSTRINGS);

  @FunctionalInterface
  interface Writer<T> {
    void write(CodedOutputStream out, T value) throws IOException;
  }

  @FunctionalInterface
  interface Reader<T> {
    T read(CodedInputStream in) throws IOException;
  }

  private ValueCodec() {}

  static void writeEntry(CodedOutputStream out, Entry entry) throws IOException {
    int flags =
        (entry.id().isEmpty() ? 0 : HAS_ID)
            | (entry.weight() == 0 ? 0 : HAS_WEIGHT)
            | (entry.payload().isEmpty() ? 0 : HAS_PAYLOAD)
            | (entry.tags().isEmpty() ? 0 : HAS_TAGS)
            | (entry.aliases().isEmpty() ? 0 : HAS_ALIASES);
    out.writeUInt32NoTag(flags);
    out.writeStringNoTag(entry.term());
    if ((flags & HAS_ID) != 0) {
      out.writeStringNoTag(entry.id());
    }
    if ((flags & HAS_WEIGHT) != 0) {
      out.writeDoubleNoTag(entry.weight());
    }
    if ((flags & HAS_PAYLOAD) != 0) {
      out.writeBytesNoTag(entry.payload());
    }
    if ((flags & HAS_TAGS) != 0) {
      writeList(out, entry.tags(), CodedOutputStream::writeStringNoTag);
    }
    if ((flags & HAS_ALIASES) != 0) {
      writeList(out, entry.aliases(), CodedOutputStream::writeStringNoTag);
    }
  }

  static Entry readEntry(CodedInputStream in) throws IOException {
    int flags = in.readUInt32();
    if ((flags & ~KNOWN_FLAGS) != 0) {
      throw malformed("an entry has unknown flags");
    }
    return new Entry(
        in.readStringRequireUtf8(),
        (flags & HAS_ID) == 0 ? "" : in.readStringRequireUtf8(),
        (flags & HAS_WEIGHT) == 0 ? 0 : readFinite(in),
        (flags & HAS_PAYLOAD) == 0 ? ByteString.EMPTY : in.readBytes(),
        (flags & HAS_TAGS) == 0 ? List.of() : readTexts(in),
        (flags & HAS_ALIASES) == 0 ? List.of() : readTexts(in));
  }

  private static List<String> readTexts(CodedInputStream in) throws IOException {
    return readList(in, CodedInputStream::readStringRequireUtf8);
  }

  static double readFinite(CodedInputStream in) throws IOException {
    double number = in.readDouble();
    if (!Double.isFinite(number)) {
      throw malformed("a weight is not finite");
    }
    return number;
  }

  static void writeKey(CodedOutputStream out, EntryKey key) throws IOException {
    out.writeStringNoTag(key.term());
    out.writeStringNoTag(key.id());
  }

  static EntryKey readKey(CodedInputStream in) throws IOException {
    return new EntryKey(in.readStringRequireUtf8(), in.readStringRequireUtf8());
  }

  static void writeOptions(CodedOutputStream out, IndexOptions options) throws IOException {
    boolean synonyms = !options.synonyms().isEmpty();
    out.writeUInt32NoTag(MATCHINGS.indexOf(options.matching()) | (synonyms ? HAS_SYNONYMS : 0));
    out.writeUInt32NoTag(INFIXES.indexOf(options.infix()));
    if (synonyms) {
      writeList(
          out,
          options.synonyms(),
          (to, group) -> writeList(to, group, CodedOutputStream::writeStringNoTag));
    }
  }

  static IndexOptions readOptions(CodedInputStream in) throws IOException {
    int code = in.readUInt32();
    return new IndexOptions(
        oneOf(code & ~HAS_SYNONYMS, MATCHINGS),
        readOneOf(in, INFIXES),
        (code & HAS_SYNONYMS) == 0 ? List.of() : readList(in, ValueCodec::readTexts));
  }

  /** Reads a position in {@code choices}. */
  static <T> T readOneOf(CodedInputStream in, List<T> choices) throws IOException {
    return oneOf(in.readUInt32(), choices);
  }

  private static <T> T oneOf(int position, List<T> choices) throws IOException {
    if (position < 0 || position >= choices.size()) {
      throw malformed("a number is out of range");
    }
    return choices.get(position);
  }

  static <T> void writeList(CodedOutputStream out, List<T> values, Writer<T> writer)
      throws IOException {
    out.writeUInt32NoTag(values.size());
    for (T value : values) {
      writer.write(out, value);
    }
  }

  /** Grows with what it really finds, so a wrong count cannot exhaust memory. */
  static <T> List<T> readList(CodedInputStream in, Reader<T> reader) throws IOException {
    List<T> values = new ArrayList<>();
    for (long left = Integer.toUnsignedLong(in.readUInt32()); left > 0; left--) {
      values.add(reader.read(in));
    }
    return values;
  }

  static InvalidProtocolBufferException malformed(String detail) {
    return new InvalidProtocolBufferException(detail);
  }
}
