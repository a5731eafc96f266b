package dev.prefixd.server.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.Base64Variants;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.SerializedString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.WireFormat;
import com.google.protobuf.util.JsonFormat;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns the protobuf bytes of one message type into protobuf's JSON, in one pass and without
 * building the message. {@link JsonFormat} would cost several times as much as a query does.
 */
final class JsonWriter {
  /** Up to here a double holds every whole number. */
  private static final double MAX_EXACT_INTEGER = 0x1p53;

  /** A field came out of order, or overrode an earlier one. One pass cannot write that. */
  private static final class OutOfOrder extends RuntimeException {}

  private record Field(
      FieldDescriptor schema, SerializableString name, @Nullable JsonWriter type) {}

  private final Descriptor type;
  private final boolean wellKnown;

  /** By number. */
  private final @Nullable Field[] fields;

  private JsonWriter(Descriptor type, Map<Descriptor, JsonWriter> made) {
    this.type = type;
    this.wellKnown = JsonReader.isWellKnown(type);
    int last = type.getFields().stream().mapToInt(FieldDescriptor::getNumber).max().orElse(0);
    this.fields = new Field[last + 1];
    made.put(type, this);
    for (FieldDescriptor field : type.getFields()) {
      JsonWriter inner = null;
      if (field.getType() == FieldDescriptor.Type.MESSAGE) {
        inner = made.get(field.getMessageType());
        inner = inner != null ? inner : new JsonWriter(field.getMessageType(), made);
      }
      fields[field.getNumber()] =
          new Field(field, new SerializedString(field.getJsonName()), inner);
    }
  }

  static JsonWriter of(Descriptor type) {
    return new JsonWriter(type, new HashMap<>());
  }

  /** Fills an empty buffer. */
  void write(byte[] message, ByteBuf out) {
    try {
      writeInOrder(message, out);
    } catch (OutOfOrder e) {
      try {
        writeInOrder(DynamicMessage.parseFrom(type, message).toByteArray(), out.clear());
      } catch (InvalidProtocolBufferException malformed) {
        throw new IllegalArgumentException(malformed);
      }
    }
  }

  private void writeInOrder(byte[] message, ByteBuf out) {
    JsonSettings.write(
        json -> writeMessage(message, CodedInputStream.newInstance(message), json),
        new ByteBufOutputStream(out));
  }

  /** {@code in} reads {@code bytes}, and its limit is the end of this message. */
  private void writeMessage(byte[] bytes, CodedInputStream in, JsonGenerator json)
      throws IOException {
    if (wellKnown) {
      json.writeRawValue(
          JsonFormat.printer()
              .omittingInsignificantWhitespace()
              .print(DynamicMessage.parseFrom(type, in)));
      return;
    }
    json.writeStartObject();
    int previous = 0;
    FieldDescriptor list = null;
    int oneofsSeen = 0;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      int number = WireFormat.getTagFieldNumber(tag);
      Field field = number < fields.length ? fields[number] : null;
      if (field == null) {
        in.skipField(tag);
        continue;
      }
      if (number < previous || (number == previous && list == null)) {
        throw new OutOfOrder();
      }
      OneofDescriptor oneof = field.schema.getContainingOneof();
      if (oneof != null) {
        int bit = 1 << oneof.getIndex();
        if ((oneofsSeen & bit) != 0) {
          throw new OutOfOrder();
        }
        oneofsSeen |= bit;
      }
      if (number != previous) {
        endList(list, json);
        json.writeFieldName(field.name);
        list = startList(field.schema, json);
        previous = number;
      }
      if (WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
        writeDelimited(field, bytes, in, json);
      } else {
        writeScalar(field.schema, in, json);
      }
    }
    endList(list, json);
    json.writeEndObject();
  }

  /** Returns the field if it is a list or a map, which the wire holds as a list of pairs. */
  private static @Nullable FieldDescriptor startList(FieldDescriptor field, JsonGenerator json)
      throws IOException {
    if (field.isMapField()) {
      json.writeStartObject();
    } else if (field.isRepeated()) {
      json.writeStartArray();
    }
    return field.isRepeated() ? field : null;
  }

  private static void endList(@Nullable FieldDescriptor list, JsonGenerator json)
      throws IOException {
    if (list != null && list.isMapField()) {
      json.writeEndObject();
    } else if (list != null) {
      json.writeEndArray();
    }
  }

  /** Writes one pair of a map. Protobuf's serialisers give its key and then its value, always. */
  private void writePair(byte[] bytes, CodedInputStream in, JsonGenerator json) throws IOException {
    in.readTag();
    json.writeFieldName(in.readString());
    Field value = requireNonNull(fields[WireFormat.getTagFieldNumber(in.readTag())]);
    writeDelimited(value, bytes, in, json);
  }

  private static void writeDelimited(
      Field field, byte[] bytes, CodedInputStream in, JsonGenerator json) throws IOException {
    int length = in.readRawVarint32();
    int outerLimit = in.pushLimit(length);
    if (field.type != null && field.schema.isMapField()) {
      field.type.writePair(bytes, in, json);
    } else if (field.type != null) {
      field.type.writeMessage(bytes, in, json);
    } else if (field.schema.getType() == FieldDescriptor.Type.STRING) {
      json.writeUTF8String(bytes, in.getTotalBytesRead(), length);
      in.skipRawBytes(length);
    } else if (field.schema.getType() == FieldDescriptor.Type.BYTES) {
      json.writeBinary(Base64Variants.MIME_NO_LINEFEEDS, bytes, in.getTotalBytesRead(), length);
      in.skipRawBytes(length);
    } else {
      // A packed list of numbers.
      while (!in.isAtEnd()) {
        writeScalar(field.schema, in, json);
      }
    }
    in.popLimit(outerLimit);
  }

  /** Numbers of 64 bits are strings, because JavaScript would round them. */
  private static void writeScalar(FieldDescriptor field, CodedInputStream in, JsonGenerator json)
      throws IOException {
    switch (field.getType()) {
      case BOOL -> json.writeBoolean(in.readBool());
      case INT32 -> json.writeNumber(in.readInt32());
      case UINT32 -> json.writeNumber(Integer.toUnsignedLong(in.readUInt32()));
      case INT64 -> json.writeString(Long.toString(in.readInt64()));
      case UINT64 -> json.writeString(Long.toUnsignedString(in.readUInt64()));
      case FLOAT -> json.writeNumber(in.readFloat());
      case DOUBLE -> {
        double value = in.readDouble();
        if (value == Math.rint(value) && Math.abs(value) < MAX_EXACT_INTEGER) {
          json.writeNumber((long) value);
        } else {
          json.writeNumber(value);
        }
      }
      case ENUM -> {
        int number = in.readEnum();
        EnumValueDescriptor value = field.getEnumType().findValueByNumber(number);
        if (value == null) {
          json.writeNumber(number);
        } else {
          json.writeString(value.getName());
        }
      }
      default -> throw new IllegalArgumentException("no JSON for " + field.getFullName());
    }
  }
}
