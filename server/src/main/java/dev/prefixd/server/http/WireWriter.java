package dev.prefixd.server.http;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.MessageLite;
import com.google.protobuf.WireFormat;
import java.io.IOException;
import java.util.Arrays;

/** Writes protobuf's bytes field by field, without knowing a message's size before its end. */
final class WireWriter {
  /** For a tag, and a number or a length. */
  private static final int MAX_HEAD_BYTES = 16;

  private byte[] bytes = new byte[128];
  private int size;

  /** Takes a value as a {@code DynamicMessage} holds it. */
  void write(FieldDescriptor field, Object value) throws IOException {
    int number = field.getNumber();
    Object data =
        value instanceof String text
            ? ByteString.copyFromUtf8(text)
            : value instanceof MessageLite message ? message.toByteString() : value;
    CodedOutputStream out = at(size, data instanceof ByteString text ? text.size() : 0);
    switch (field.getType()) {
      case STRING, BYTES, MESSAGE -> out.writeBytes(number, (ByteString) data);
      case BOOL -> out.writeBool(number, (Boolean) data);
      case ENUM -> out.writeEnum(number, ((EnumValueDescriptor) data).getNumber());
      case DOUBLE -> out.writeDouble(number, (Double) data);
      case FLOAT -> out.writeFloat(number, (Float) data);
      case INT32 -> out.writeInt32(number, (Integer) data);
      case UINT32 -> out.writeUInt32(number, (Integer) data);
      case INT64, UINT64 -> out.writeUInt64(number, (Long) data);
      default -> throw new IllegalArgumentException("no JSON for " + field.getFullName());
    }
    size += out.getTotalBytesWritten();
  }

  int size() {
    return size;
  }

  /** Makes what has been written since {@code start} one value of a field that holds messages. */
  void wrap(FieldDescriptor field, int start) throws IOException {
    int length = size - start;
    int head =
        CodedOutputStream.computeTagSize(field.getNumber())
            + CodedOutputStream.computeUInt32SizeNoTag(length);
    CodedOutputStream out = at(start, length);
    System.arraycopy(bytes, start, bytes, start + head, length);
    out.writeTag(field.getNumber(), WireFormat.WIRETYPE_LENGTH_DELIMITED);
    out.writeUInt32NoTag(length);
    size += head;
  }

  byte[] toByteArray() {
    return Arrays.copyOf(bytes, size);
  }

  private CodedOutputStream at(int position, int dataBytes) {
    int room = MAX_HEAD_BYTES + dataBytes;
    if (position + room > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(position + room, bytes.length * 3 / 2));
    }
    return CodedOutputStream.newInstance(bytes, position, room);
  }
}
