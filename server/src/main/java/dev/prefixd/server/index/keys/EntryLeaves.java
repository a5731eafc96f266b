package dev.prefixd.server.index.keys;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.ValueCodec;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;

/**
 * Entries as trie leaves. The term and id make the {@linkplain PrimaryKeys key}. The value is empty
 * for an entry that has nothing else; otherwise it is the tags, the aliases and the payload, with a
 * varint before each list and each string. The fields follow if there are any or a location, as a
 * list of names and values in turn, and then the location if there is one.
 */
public final class EntryLeaves {
  private EntryLeaves() {}

  public static Leaf encode(Entry entry, Folding folding) {
    return new Leaf(
        PrimaryKeys.encode(entry.termUtf8(), entry.id(), folding), entry.weight(), value(entry));
  }

  public static Leaf deletion(EntryKey key, Folding folding) {
    return Leaf.deletion(PrimaryKeys.encode(key.term(), key.id(), folding));
  }

  public static Entry decode(Leaf leaf) {
    return decode(leaf.key(), leaf.key().length, leaf.weight(), leaf.value());
  }

  public static Entry decode(Scan scan) {
    return decode(scan.key(), scan.keyLength(), scan.weight(), scan.value());
  }

  public static Entry decode(byte[] key, int length, double weight, byte[] value) {
    Entry bare = PrimaryKeys.decode(key, length, weight);
    return value.length == 0 ? bare : withValue(bare, value);
  }

  /** The tags in a value. */
  public static List<String> tags(byte[] value) {
    try {
      return value.length == 0 ? List.of() : readList(CodedInputStream.newInstance(value));
    } catch (IOException e) {
      throw new UncheckedIOException("a stored entry is damaged", e);
    }
  }

  /** Whether a value holds fields or a location, and so needs format 3. */
  public static boolean hasFields(byte[] value) {
    if (value.length == 0) {
      return false;
    }
    try {
      CodedInputStream in = CodedInputStream.newInstance(value);
      for (int list = 0; list < 2; list++) {
        for (int left = in.readUInt32(); left > 0; left--) {
          in.skipRawBytes(in.readUInt32());
        }
      }
      in.skipRawBytes(in.readUInt32());
      return !in.isAtEnd();
    } catch (IOException e) {
      throw new UncheckedIOException("a stored entry is damaged", e);
    }
  }

  static boolean hasTagsOrAliases(byte[] value) {
    // A value starts with the number of tags and, if that is zero, the number of aliases.
    return value.length > 0 && (value[0] | value[1]) != 0;
  }

  private static Entry withValue(Entry bare, byte[] value) {
    try {
      CodedInputStream in = CodedInputStream.newInstance(value);
      List<String> tags = readList(in);
      List<String> aliases = readList(in);
      Entry entry = bare.withDetails(bare.id(), in.readBytes(), tags, aliases);
      if (in.isAtEnd()) {
        return entry;
      }
      return entry.withFields(
          ValueCodec.readFields(in), in.isAtEnd() ? null : ValueCodec.readLocation(in));
    } catch (IOException e) {
      throw new UncheckedIOException("a stored entry is damaged", e);
    }
  }

  /** The value of an entry's leaf. */
  public static byte[] value(Entry entry) {
    ByteString payload = entry.payload();
    Location location = entry.location();
    boolean extended = entry.format() > 1;
    if (payload.isEmpty() && entry.tags().isEmpty() && entry.aliases().isEmpty() && !extended) {
      return Leaf.NO_VALUE;
    }
    int size = sizeOf(entry.tags()) + sizeOf(entry.aliases());
    if (extended) {
      // One byte counts all the names and values, where each of these two has counted its own.
      size += sizeOf(entry.fields().keySet()) + sizeOf(entry.fields().values()) - 1;
      size += location == null ? 0 : 2 * Double.BYTES;
    }
    byte[] value = new byte[size + CodedOutputStream.computeBytesSizeNoTag(payload)];
    try {
      CodedOutputStream out = CodedOutputStream.newInstance(value);
      ValueCodec.writeTexts(out, entry.tags());
      ValueCodec.writeTexts(out, entry.aliases());
      out.writeBytesNoTag(payload);
      if (extended) {
        ValueCodec.writeFields(out, entry.fields());
      }
      if (location != null) {
        ValueCodec.writeLocation(out, location);
      }
    } catch (IOException e) {
      throw new AssertionError("the array was sized to fit", e);
    }
    return value;
  }

  private static int sizeOf(Collection<String> strings) {
    int size = CodedOutputStream.computeUInt32SizeNoTag(strings.size());
    for (String string : strings) {
      size += CodedOutputStream.computeStringSizeNoTag(string);
    }
    return size;
  }

  private static List<String> readList(CodedInputStream in) throws IOException {
    String[] strings = new String[in.readUInt32()];
    for (int i = 0; i < strings.length; i++) {
      strings[i] = in.readString();
    }
    return List.of(strings);
  }
}
