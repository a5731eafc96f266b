package dev.prefixd.server.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** How a Connect stream frames a message: a byte of flags, four of length, and the message. */
final class Envelope {
  private static final int HEADER_BYTES = 5;
  private static final int PLAIN = 0;
  private static final int COMPRESSED = 1;
  private static final int END_OF_STREAM = 2;

  private Envelope() {}

  /** The message of a body that must hold exactly one. */
  static byte[] open(byte[] body, boolean mayBeGzipped) {
    if (body.length < HEADER_BYTES
        || (body[0] != PLAIN && !(mayBeGzipped && body[0] == COMPRESSED))
        || ByteBuffer.wrap(body).getInt(1) != body.length - HEADER_BYTES) {
      throw Refusal.invalid(
          "the body must be one Connect envelope: a zero byte, the message's length in four bytes,"
              + " and the message");
    }
    byte[] message = Arrays.copyOfRange(body, HEADER_BYTES, body.length);
    return body[0] == COMPRESSED ? RequestBody.inflate(message) : message;
  }

  static ByteBuf of(ByteBuf message) {
    return frame(PLAIN, message);
  }

  /** A stream's last envelope, which is JSON whatever the messages are. */
  static ByteBuf end(@Nullable Refusal error) {
    return frame(
        END_OF_STREAM,
        Unpooled.wrappedBuffer(
            JsonSettings.bytes(
                json -> {
                  json.writeStartObject();
                  if (error != null) {
                    json.writeFieldName("error");
                    error.writeTo(json);
                  }
                  json.writeEndObject();
                })));
  }

  private static ByteBuf frame(int flags, ByteBuf message) {
    ByteBuffer header =
        ByteBuffer.allocate(HEADER_BYTES).put((byte) flags).putInt(message.readableBytes());
    return Unpooled.wrappedBuffer(Unpooled.wrappedBuffer(header.array()), message);
  }
}
