package dev.prefixd.server.rpc.wire;

import com.google.common.base.Utf8;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.WireFormat;
import dev.prefixd.server.model.Limits;
import dev.prefixd.server.model.RejectedException;
import java.io.IOException;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Learns about a request from its bytes, building nothing. Decoded, a request of many tiny parts is
 * fifty times its size, so its size alone says little about what it will cost.
 */
public final class WireScan {
  /**
   * Past every limit on a list. A shorter list is decoded and left to the usual checks, which can
   * refuse one write of a stream and keep the others.
   */
  public static final int OVERLONG_LIST = 1 << 14;

  // What the objects take, for the generated message and the engine's value together.
  private static final int MESSAGE_BYTES = 112;
  private static final int TEXT_BYTES = 48;
  private static final int LIST_BYTES = 160;
  private static final int MAP_BYTES = 320;

  /** The request itself, its text as Java holds it, and its record in the log. */
  private static final int COPIES = 3;

  /** By the name of the field, in whichever message. */
  private static final Map<String, Integer> LIST_LIMITS =
      Map.of(
          "tags", Limits.MAX_TAGS,
          "any_tags", Limits.MAX_TAGS,
          "not_tags", Limits.MAX_TAGS,
          "boosts", Limits.MAX_BOOSTS,
          "aliases", Limits.MAX_ALIASES,
          "fields", Limits.MAX_FIELDS,
          "updates", Limits.MAX_UPDATES,
          "writes", Limits.MAX_WRITES_PER_REQUEST);

  private final byte[] bytes;
  private final CodedInputStream in;
  private final boolean checksText;
  private long objectBytes;

  private WireScan(byte[] bytes, boolean checksText) {
    this.bytes = bytes;
    this.in = CodedInputStream.newInstance(bytes);
    this.checksText = checksText;
  }

  /**
   * About the most heap that a request takes between its decoding and its answer.
   *
   * @throws RejectedException if it is malformed, or has an overlong list
   */
  public static long heapBytes(Descriptor type, byte[] request) {
    return (long) COPIES * request.length + new WireScan(request, false).run(type);
  }

  /** Says why a request cannot be decoded. */
  public static RejectedException diagnose(Descriptor type, byte[] request) {
    try {
      long unused = new WireScan(request, true).run(type);
      return malformed(type);
    } catch (RejectedException e) {
      return e;
    }
  }

  /** A whole-number field at the top of a request. Empty if the fields cannot be told apart. */
  public static OptionalLong number(byte[] request, int field) {
    CodedInputStream in = CodedInputStream.newInstance(request);
    long number = 0;
    try {
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        if (tag == (field << 3 | WireFormat.WIRETYPE_VARINT)) {
          number = in.readUInt64();
        } else if (!in.skipField(tag)) {
          return OptionalLong.empty();
        }
      }
      return OptionalLong.of(number);
    } catch (IOException e) {
      return OptionalLong.empty();
    }
  }

  private long run(Descriptor type) {
    try {
      message(type);
      return objectBytes;
    } catch (IOException e) {
      throw malformed(type);
    }
  }

  private static RejectedException malformed(Descriptor type) {
    return Checks.invalid("the request is not a well-formed " + type.getFullName());
  }

  /** No request's type contains itself, so the schema bounds the depth. */
  private void message(Descriptor type) throws IOException {
    objectBytes += MESSAGE_BYTES;
    int tag = in.readTag();
    while (tag != 0) {
      FieldDescriptor field = objectField(type, tag);
      if (field == null) {
        if (!in.skipField(tag)) {
          throw new InvalidProtocolBufferException("a group ends that never began");
        }
        tag = in.readTag();
        continue;
      }
      int first = tag;
      int count = 0;
      for (; tag == first; tag = in.readTag()) {
        value(field, count++);
      }
      objectBytes += field.isMapField() ? MAP_BYTES : field.isRepeated() ? LIST_BYTES : 0;
      if (count > OVERLONG_LIST) {
        int limit = LIST_LIMITS.getOrDefault(field.getName(), count);
        Checks.atMost(field.getName(), count, "values", limit);
      }
    }
  }

  /** The field of a tag, if its values become objects. Unknown fields are dropped. */
  private static @Nullable FieldDescriptor objectField(Descriptor type, int tag) {
    return WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED
        ? type.findFieldByNumber(WireFormat.getTagFieldNumber(tag))
        : null;
  }

  private void value(FieldDescriptor field, int position) throws IOException {
    int length = in.readRawVarint32();
    int outer = in.pushLimit(length);
    if (field.getType() == FieldDescriptor.Type.MESSAGE) {
      try {
        message(field.getMessageType());
      } catch (RejectedException e) {
        throw Checks.invalid(name(field, position) + "." + e.getMessage());
      }
    } else {
      objectBytes += TEXT_BYTES;
      int start = in.getTotalBytesRead();
      in.skipRawBytes(length);
      if (checksText
          && field.getType() == FieldDescriptor.Type.STRING
          && !Utf8.isWellFormed(bytes, start, length)) {
        throw Checks.invalid(name(field, position) + " is not valid UTF-8");
      }
    }
    in.popLimit(outer);
  }

  private static String name(FieldDescriptor field, int position) {
    return field.getName() + (field.isRepeated() ? "[" + position + "]" : "");
  }
}
