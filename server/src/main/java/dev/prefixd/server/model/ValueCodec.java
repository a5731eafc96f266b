package dev.prefixd.server.model;

import com.google.common.collect.ImmutableSortedMap;
import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of values, which the log, checkpoints, bases and a cluster share, in protobuf's
 * primitives and without its tags. Malformed bytes are an {@link InvalidProtocolBufferException},
 * which tells them from a disk error.
 */
public final class ValueCodec {
  private static final int HAS_ID = 1;
  private static final int HAS_WEIGHT = 2;
  private static final int HAS_PAYLOAD = 4;
  private static final int HAS_TAGS = 8;
  private static final int HAS_ALIASES = 16;
  private static final int HAS_FIELDS = 32;
  private static final int HAS_LOCATION = 64;
  private static final int KNOWN_FLAGS = 127;

  // Added to the code of the matching. The two lists follow the infix.
  private static final int HAS_SYNONYMS = 16;
  private static final int HAS_SEARCH_FIELDS = 32;
  private static final int BY_ID = 64;

  private static final int BUFFER_BYTES = 256;

  // Positions in these lists are stored, so the lists may only grow at the end.
  private static final List<Matching> MATCHINGS =
      List.of(Matching.EXACT, Matching.FOLDED, Matching.WORDS, Matching.RELEVANCE);
  private static final List<Infix> INFIXES = List.of(Infix.NONE, Infix.WORDS, Infix.SUBSTRINGS);

  @FunctionalInterface
  public interface Writer<T> {
    void write(CodedOutputStream out, T value) throws IOException;
  }

  @FunctionalInterface
  public interface Reader<T> {
    T read(CodedInputStream in) throws IOException;
  }

  private ValueCodec() {}

  public static void writeEntry(CodedOutputStream out, Entry entry) throws IOException {
    int flags =
        (entry.id().isEmpty() ? 0 : HAS_ID)
            | (entry.weight() == 0 ? 0 : HAS_WEIGHT)
            | (entry.payload().isEmpty() ? 0 : HAS_PAYLOAD)
            | (entry.tags().isEmpty() ? 0 : HAS_TAGS)
            | (entry.aliases().isEmpty() ? 0 : HAS_ALIASES)
            | (entry.fields().isEmpty() ? 0 : HAS_FIELDS)
            | (entry.location() == null ? 0 : HAS_LOCATION);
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
      writeTexts(out, entry.tags());
    }
    if ((flags & HAS_ALIASES) != 0) {
      writeTexts(out, entry.aliases());
    }
    if ((flags & HAS_FIELDS) != 0) {
      writeFields(out, entry.fields());
    }
    if (entry.location() != null) {
      writeLocation(out, entry.location());
    }
  }

  public static Entry readEntry(CodedInputStream in) throws IOException {
    int flags = in.readUInt32();
    if ((flags & ~KNOWN_FLAGS) != 0) {
      throw malformed("an entry has unknown flags");
    }
    Entry entry =
        new Entry(
            in.readStringRequireUtf8(),
            (flags & HAS_ID) == 0 ? "" : in.readStringRequireUtf8(),
            (flags & HAS_WEIGHT) == 0 ? 0 : readFinite(in),
            (flags & HAS_PAYLOAD) == 0 ? ByteString.EMPTY : in.readBytes(),
            (flags & HAS_TAGS) == 0 ? List.of() : readTexts(in),
            (flags & HAS_ALIASES) == 0 ? List.of() : readTexts(in));
    return (flags & (HAS_FIELDS | HAS_LOCATION)) == 0
        ? entry
        : entry.withFields(
            (flags & HAS_FIELDS) == 0 ? Map.of() : readFields(in),
            (flags & HAS_LOCATION) == 0 ? null : readLocation(in));
  }

  /** Writes a list of names and values in turn. */
  public static void writeFields(CodedOutputStream out, Map<String, String> fields)
      throws IOException {
    out.writeUInt32NoTag(2 * fields.size());
    for (Map.Entry<String, String> field : fields.entrySet()) {
      out.writeStringNoTag(field.getKey());
      out.writeStringNoTag(field.getValue());
    }
  }

  public static Map<String, String> readFields(CodedInputStream in) throws IOException {
    List<String> texts = readTexts(in);
    if (texts.size() % 2 != 0) {
      throw malformed("a field has no value");
    }
    ImmutableSortedMap.Builder<String, String> fields = ImmutableSortedMap.naturalOrder();
    for (int i = 0; i < texts.size(); i += 2) {
      if (i > 0 && texts.get(i - 2).compareTo(texts.get(i)) >= 0) {
        throw malformed("the fields are out of order");
      }
      fields.put(texts.get(i), texts.get(i + 1));
    }
    return fields.buildOrThrow();
  }

  public static void writeLocation(CodedOutputStream out, Location location) throws IOException {
    out.writeDoubleNoTag(location.latitude());
    out.writeDoubleNoTag(location.longitude());
  }

  public static Location readLocation(CodedInputStream in) throws IOException {
    return new Location(readFinite(in), readFinite(in));
  }

  public static void writeTexts(CodedOutputStream out, Collection<String> texts)
      throws IOException {
    writeList(out, texts, CodedOutputStream::writeStringNoTag);
  }

  public static List<String> readTexts(CodedInputStream in) throws IOException {
    return readList(in, CodedInputStream::readStringRequireUtf8);
  }

  public static double readFinite(CodedInputStream in) throws IOException {
    double number = in.readDouble();
    if (!Double.isFinite(number)) {
      throw malformed("a number is not finite");
    }
    return number;
  }

  public static void writeKey(CodedOutputStream out, EntryKey key) throws IOException {
    out.writeStringNoTag(key.term());
    out.writeStringNoTag(key.id());
  }

  public static EntryKey readKey(CodedInputStream in) throws IOException {
    return new EntryKey(in.readStringRequireUtf8(), in.readStringRequireUtf8());
  }

  public static void writeUpdate(CodedOutputStream out, EntryUpdate update) throws IOException {
    writeKey(out, update.key());
    writeOptional(out, update.term(), CodedOutputStream::writeStringNoTag);
    writeOptional(out, update.weight(), CodedOutputStream::writeDoubleNoTag);
    out.writeDoubleNoTag(update.delta());
    writeOptional(out, update.payload(), CodedOutputStream::writeBytesNoTag);
    writeOptional(out, update.location(), ValueCodec::writeLocation);
    out.writeBoolNoTag(update.removeLocation());
    writeFields(out, update.setFields());
    writeTexts(out, update.removeFields());
    writeTexts(out, update.addTags());
    writeTexts(out, update.removeTags());
    writeTexts(out, update.addAliases());
    writeTexts(out, update.removeAliases());
  }

  public static EntryUpdate readUpdate(CodedInputStream in) throws IOException {
    return new EntryUpdate(
        readKey(in),
        in.readBool() ? in.readStringRequireUtf8() : null,
        in.readBool() ? readFinite(in) : null,
        readFinite(in),
        in.readBool() ? in.readBytes() : null,
        in.readBool() ? readLocation(in) : null,
        in.readBool(),
        readFields(in),
        readTexts(in),
        readTexts(in),
        readTexts(in),
        readTexts(in),
        readTexts(in));
  }

  private static <T> void writeOptional(CodedOutputStream out, @Nullable T value, Writer<T> writer)
      throws IOException {
    out.writeBoolNoTag(value != null);
    if (value != null) {
      writer.write(out, value);
    }
  }

  public static void writeFilter(CodedOutputStream out, TagFilter filter) throws IOException {
    writeTexts(out, filter.all());
    writeTexts(out, filter.any());
    writeTexts(out, filter.none());
  }

  public static TagFilter readFilter(CodedInputStream in) throws IOException {
    return new TagFilter(readTexts(in), readTexts(in), readTexts(in));
  }

  public static void writeOptions(CodedOutputStream out, IndexOptions options) throws IOException {
    int flags =
        (options.synonyms().isEmpty() ? 0 : HAS_SYNONYMS)
            | (options.searchFields().isEmpty() ? 0 : HAS_SEARCH_FIELDS)
            | (options.identity() == Identity.ID ? BY_ID : 0);
    out.writeUInt32NoTag(MATCHINGS.indexOf(options.matching()) | flags);
    out.writeUInt32NoTag(INFIXES.indexOf(options.infix()));
    if ((flags & HAS_SYNONYMS) != 0) {
      writeList(out, options.synonyms(), ValueCodec::writeTexts);
    }
    if ((flags & HAS_SEARCH_FIELDS) != 0) {
      writeTexts(out, options.searchFields());
    }
  }

  public static IndexOptions readOptions(CodedInputStream in) throws IOException {
    int code = in.readUInt32();
    return new IndexOptions(
        oneOf(code & ~(HAS_SYNONYMS | HAS_SEARCH_FIELDS | BY_ID), MATCHINGS),
        readOneOf(in, INFIXES),
        (code & HAS_SYNONYMS) == 0 ? List.of() : readList(in, ValueCodec::readTexts),
        (code & HAS_SEARCH_FIELDS) == 0 ? List.of() : readTexts(in),
        (code & BY_ID) == 0 ? Identity.TERM_AND_ID : Identity.ID);
  }

  /** Reads a position in {@code choices}. */
  public static <T> T readOneOf(CodedInputStream in, List<T> choices) throws IOException {
    return oneOf(in.readUInt32(), choices);
  }

  private static <T> T oneOf(int position, List<T> choices) throws IOException {
    if (position < 0 || position >= choices.size()) {
      throw malformed("a number is out of range");
    }
    return choices.get(position);
  }

  public static <T> void writeList(CodedOutputStream out, Collection<T> values, Writer<T> writer)
      throws IOException {
    out.writeUInt32NoTag(values.size());
    for (T value : values) {
      writer.write(out, value);
    }
  }

  /** Grows with what it really finds, so a wrong count cannot exhaust memory. */
  public static <T> List<T> readList(CodedInputStream in, Reader<T> reader) throws IOException {
    List<T> values = new ArrayList<>();
    for (long left = Integer.toUnsignedLong(in.readUInt32()); left > 0; left--) {
      values.add(reader.read(in));
    }
    return values;
  }

  public static <T> byte[] toBytes(T value, Writer<T> writer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes, BUFFER_BYTES);
    try {
      writer.write(out, value);
      out.flush();
    } catch (IOException e) {
      throw new AssertionError("writing to memory cannot fail", e);
    }
    return bytes.toByteArray();
  }

  /** Reads a value that must take all the bytes. */
  public static <T> T fromBytes(ByteBuffer bytes, Reader<T> reader) throws IOException {
    CodedInputStream in = CodedInputStream.newInstance(bytes);
    T value = reader.read(in);
    if (!in.isAtEnd()) {
      throw malformed("bytes follow the end");
    }
    return value;
  }

  public static InvalidProtocolBufferException malformed(String detail) {
    return new InvalidProtocolBufferException(detail);
  }
}
