package dev.prefixd.server.rpc.transport;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import dev.prefixd.server.model.Limits;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.wire.Statuses;
import dev.prefixd.server.rpc.wire.WireScan;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.WriteRequest;
import io.grpc.KnownLength;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCallHandler;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a request that cannot be decoded the client's fault. Left to gRPC, a string with invalid
 * UTF-8 ends the call as UNKNOWN and puts a stack trace in the log; here it reaches the {@link
 * DecodingListener} as an {@link Undecodable}, and becomes INVALID_ARGUMENT naming the field.
 */
public final class RequestDecoding {
  /** A request of up to this size takes a few kilobytes at most, and counts as part of its call. */
  private static final int UNCOUNTED_BYTES = 256;

  /**
   * Takes the place of a request.
   *
   * @param bytes the request, unless even those cannot be had
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Undecodable(Status status, byte @Nullable [] bytes) {}

  /** Takes the place of a request that must have its memory before it is decoded. */
  static final class Encoded {
    private final Decoder decoder;
    private final byte[] bytes;

    private Encoded(Decoder decoder, byte[] bytes) {
      this.decoder = decoder;
      this.bytes = bytes;
    }

    int size() {
      return bytes.length;
    }

    boolean isWrite() {
      return decoder.readsWrites;
    }

    /** Throws for a request that can be refused without decoding it. */
    long heapBytes() {
      return WireScan.heapBytes(decoder.type, bytes);
    }

    /** Returns the request, or an {@link Undecodable}. */
    Object decode() {
      try {
        return decoder.parser.parseFrom(bytes);
      } catch (InvalidProtocolBufferException e) {
        return refused(WireScan.diagnose(decoder.type, bytes));
      }
    }

    Undecodable refused(RejectedException why) {
      return new Undecodable(Statuses.of(why), bytes);
    }
  }

  /** A listener whose call can outlive a bad request. */
  public interface Lenient {
    void onUndecodable(Undecodable request);
  }

  private RequestDecoding() {}

  /** Returns a service whose requests, which must be protobuf messages, are decoded this way. */
  public static ServerServiceDefinition applyTo(ServerServiceDefinition service, Backend backend) {
    ServiceDescriptor original = service.getServiceDescriptor();
    var descriptor =
        ServiceDescriptor.newBuilder(original.getName())
            .setSchemaDescriptor(original.getSchemaDescriptor());
    List<ServerMethodDefinition<?, ?>> methods = new ArrayList<>();
    for (ServerMethodDefinition<?, ?> method : service.getMethods()) {
      ServerMethodDefinition<?, ?> lenient = applyTo(method, backend);
      descriptor.addMethod(lenient.getMethodDescriptor());
      methods.add(lenient);
    }
    var definition = ServerServiceDefinition.builder(descriptor.build());
    methods.forEach(definition::addMethod);
    return definition.build();
  }

  @SuppressWarnings("unchecked") // Whatever is not Undecodable has the handler's request type.
  private static <R> ServerMethodDefinition<?, R> applyTo(
      ServerMethodDefinition<?, R> method, Backend backend) {
    MethodDescriptor<?, R> descriptor = method.getMethodDescriptor();
    if (!(descriptor.getRequestMarshaller() instanceof MethodDescriptor.PrototypeMarshaller<?> known
        && known.getMessagePrototype() instanceof Message prototype)) {
      return method;
    }
    var handler = (ServerCallHandler<Object, R>) method.getServerCallHandler();
    return ServerMethodDefinition.create(
        descriptor.toBuilder(new Decoder(prototype), descriptor.getResponseMarshaller()).build(),
        (call, headers) -> new DecodingListener(backend, call, handler.startCall(call, headers)));
  }

  private static final class Decoder implements MethodDescriptor.Marshaller<Object> {
    private static final Undecodable TOO_LARGE =
        new Undecodable(
            Status.RESOURCE_EXHAUSTED.withDescription(
                "the request is over the limit of " + Limits.MAX_MESSAGE_BYTES + " bytes"),
            null);

    private final Descriptor type;
    private final boolean readsWrites;
    private final Parser<? extends Message> parser;

    Decoder(Message prototype) {
      this.type = prototype.getDescriptorForType();
      this.readsWrites =
          type.findFieldByName("request_id") != null
              || prototype instanceof WriteRequest
              || prototype instanceof LoadRequest;
      // Unknown fields have no limits, and would be kept for as long as their request waits.
      this.parser = DiscardUnknownFieldsParser.wrap(prototype.getParserForType());
    }

    @Override
    public InputStream stream(Object request) {
      throw new UnsupportedOperationException("a server only receives these");
    }

    @Override
    public Object parse(InputStream stream) {
      byte[] bytes;
      try {
        bytes = read(stream);
      } catch (StatusRuntimeException e) {
        return new Undecodable(e.getStatus(), null);
      } catch (IOException e) {
        String message = "the request cannot be decompressed: " + e.getMessage();
        return new Undecodable(Status.INVALID_ARGUMENT.withDescription(message), null);
      }
      // Netty has refused such a request already, but the in-process transport has no limit.
      if (bytes.length > Limits.MAX_MESSAGE_BYTES) {
        return TOO_LARGE;
      }
      Encoded request = new Encoded(this, bytes);
      return bytes.length > UNCOUNTED_BYTES ? request : request.decode();
    }

    private static byte[] read(InputStream stream) throws IOException {
      if (!(stream instanceof KnownLength)) {
        return stream.readNBytes(Limits.MAX_MESSAGE_BYTES + 1);
      }
      byte[] bytes = new byte[stream.available()];
      stream.readNBytes(bytes, 0, bytes.length);
      return bytes;
    }
  }
}
