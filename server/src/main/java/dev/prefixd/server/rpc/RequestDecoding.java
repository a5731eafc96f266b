package dev.prefixd.server.rpc;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import com.google.protobuf.UnknownFieldSet;
import dev.prefixd.server.model.Limits;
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
final class RequestDecoding {
  /**
   * Takes the place of a request.
   *
   * @param fields its raw fields, unless even those cannot be read
   */
  record Undecodable(Status status, @Nullable UnknownFieldSet fields) {}

  /** Takes the place of a large request, which is not to be decoded on a transport thread. */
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

    /** Returns the request, or an {@link Undecodable}. */
    Object decode() {
      return decoder.decode(bytes);
    }
  }

  /** A listener whose call can outlive a bad request. */
  interface Lenient {
    void onUndecodable(Undecodable request);
  }

  /** The marshaller of a method whose handler takes its requests in a form of its own. */
  abstract static class Reader<Q> implements MethodDescriptor.Marshaller<Q> {
    private final Descriptor type;
    private final Parser<? extends Message> parser;

    Reader(Message prototype) {
      this.type = prototype.getDescriptorForType();
      // Unknown fields have no limits, and would be kept for as long as their request waits.
      this.parser = DiscardUnknownFieldsParser.wrap(prototype.getParserForType());
    }

    abstract Q read(byte[] bytes) throws InvalidProtocolBufferException;

    final Message message(byte[] bytes) throws InvalidProtocolBufferException {
      return parser.parseFrom(bytes);
    }

    @Override
    public final Q parse(InputStream stream) {
      throw new UnsupportedOperationException("its service must go through applyTo");
    }

    @Override
    public final InputStream stream(Q request) {
      throw new UnsupportedOperationException("a server only receives these");
    }
  }

  private RequestDecoding() {}

  /** Returns a service whose requests, which must be protobuf messages, are decoded this way. */
  static ServerServiceDefinition applyTo(ServerServiceDefinition service) {
    ServiceDescriptor original = service.getServiceDescriptor();
    var descriptor =
        ServiceDescriptor.newBuilder(original.getName())
            .setSchemaDescriptor(original.getSchemaDescriptor());
    List<ServerMethodDefinition<?, ?>> methods = new ArrayList<>();
    for (ServerMethodDefinition<?, ?> method : service.getMethods()) {
      ServerMethodDefinition<?, ?> lenient = applyTo(method);
      descriptor.addMethod(lenient.getMethodDescriptor());
      methods.add(lenient);
    }
    var definition = ServerServiceDefinition.builder(descriptor.build());
    methods.forEach(definition::addMethod);
    return definition.build();
  }

  @SuppressWarnings("unchecked") // Whatever is not Undecodable has the handler's request type.
  private static <R> ServerMethodDefinition<?, R> applyTo(ServerMethodDefinition<?, R> method) {
    MethodDescriptor<?, R> descriptor = method.getMethodDescriptor();
    Reader<?> reader = readerFor(descriptor.getRequestMarshaller());
    if (reader == null) {
      return method;
    }
    var handler = (ServerCallHandler<Object, R>) method.getServerCallHandler();
    return ServerMethodDefinition.create(
        descriptor.toBuilder(new Decoder(reader), descriptor.getResponseMarshaller()).build(),
        (call, headers) -> new DecodingListener(call, handler.startCall(call, headers)));
  }

  private static @Nullable Reader<?> readerFor(MethodDescriptor.Marshaller<?> marshaller) {
    if (marshaller instanceof MethodDescriptor.PrototypeMarshaller<?> known
        && known.getMessagePrototype() instanceof Message prototype) {
      return new Reader<Message>(prototype) {
        @Override
        Message read(byte[] bytes) throws InvalidProtocolBufferException {
          return message(bytes);
        }
      };
    }
    return marshaller instanceof Reader<?> own ? own : null;
  }

  private static final class Decoder implements MethodDescriptor.Marshaller<Object> {
    private static final Undecodable TOO_LARGE =
        new Undecodable(
            Status.RESOURCE_EXHAUSTED.withDescription(
                "the request is over the limit of " + Limits.MAX_MESSAGE_BYTES + " bytes"),
            null);

    private final Reader<?> reader;

    Decoder(Reader<?> reader) {
      this.reader = reader;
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
        return invalid("the request cannot be decompressed: " + e.getMessage(), null);
      }
      // Netty has refused such a request already, but the in-process transport has no limit.
      if (bytes.length > Limits.MAX_MESSAGE_BYTES) {
        return TOO_LARGE;
      }
      return bytes.length > LargeRequests.SMALL_BYTES ? new Encoded(this, bytes) : decode(bytes);
    }

    private Object decode(byte[] bytes) {
      try {
        return reader.read(bytes);
      } catch (InvalidProtocolBufferException e) {
        return diagnose(ByteString.copyFrom(bytes));
      }
    }

    private static byte[] read(InputStream stream) throws IOException {
      if (!(stream instanceof KnownLength)) {
        return stream.readNBytes(Limits.MAX_MESSAGE_BYTES + 1);
      }
      byte[] bytes = new byte[stream.available()];
      stream.readNBytes(bytes, 0, bytes.length);
      return bytes;
    }

    private Undecodable diagnose(ByteString bytes) {
      UnknownFieldSet fields = rawFields(bytes);
      String field = fields == null ? null : findInvalidText(reader.type, fields);
      return invalid(
          field != null
              ? field + " is not valid UTF-8"
              : "the request is not a well-formed " + reader.type.getFullName(),
          fields);
    }

    private static Undecodable invalid(String message, @Nullable UnknownFieldSet fields) {
      return new Undecodable(Status.INVALID_ARGUMENT.withDescription(message), fields);
    }
  }

  /** Returns the path of the first string field that is not UTF-8. */
  private static @Nullable String findInvalidText(Descriptor type, UnknownFieldSet fields) {
    for (FieldDescriptor field : type.getFields()) {
      List<ByteString> values = fields.getField(field.getNumber()).getLengthDelimitedList();
      for (int i = 0; i < values.size(); i++) {
        String below = findInvalidText(field, values.get(i));
        if (below != null) {
          return field.getName() + (field.isRepeated() ? "[" + i + "]" : "") + below;
        }
      }
    }
    return null;
  }

  private static @Nullable String findInvalidText(FieldDescriptor field, ByteString value) {
    if (field.getType() == FieldDescriptor.Type.STRING) {
      return value.isValidUtf8() ? null : "";
    }
    UnknownFieldSet inner =
        field.getType() == FieldDescriptor.Type.MESSAGE ? rawFields(value) : null;
    String path = inner == null ? null : findInvalidText(field.getMessageType(), inner);
    return path == null ? null : "." + path;
  }

  private static @Nullable UnknownFieldSet rawFields(ByteString bytes) {
    try {
      return UnknownFieldSet.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      return null;
    }
  }
}
