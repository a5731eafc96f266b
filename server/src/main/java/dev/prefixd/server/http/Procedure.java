package dev.prefixd.server.http;

import com.google.protobuf.Descriptors;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import io.grpc.protobuf.ProtoMethodDescriptorSupplier;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/**
 * One RPC as the gateway calls it, with its messages as protobuf bytes.
 *
 * @param request the type of its request
 * @param response writes its responses as JSON
 */
record Procedure(
    MethodDescriptor<byte[], byte[]> method, Descriptors.Descriptor request, JsonWriter response) {
  private static final MethodDescriptor.Marshaller<byte[]> BYTES =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(byte[] message) {
          return new Message(message);
        }

        @Override
        public byte[] parse(InputStream stream) {
          try {
            return stream instanceof KnownLength
                ? stream.readNBytes(stream.available())
                : stream.readAllBytes();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  /** Knowing its length lets the server read it without a spare buffer. */
  private static final class Message extends ByteArrayInputStream implements KnownLength {
    Message(byte[] bytes) {
      super(bytes);
    }
  }

  static Procedure of(MethodDescriptor<?, ?> method) {
    if (!(method.getSchemaDescriptor() instanceof ProtoMethodDescriptorSupplier schema)) {
      throw new IllegalArgumentException(method.getFullMethodName() + " has no protobuf schema");
    }
    return new Procedure(
        method.toBuilder(BYTES, BYTES).build(),
        schema.getMethodDescriptor().getInputType(),
        JsonWriter.of(schema.getMethodDescriptor().getOutputType()));
  }

  boolean streamsResponses() {
    return !method.getType().serverSendsOneMessage();
  }
}
