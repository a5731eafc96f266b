package dev.prefixd.server.rpc;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import com.google.protobuf.UnknownFieldSet;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.KnownLength;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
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
 * UTF-8 ends the call as UNKNOWN and puts a stack trace in the log; here it travels to the
 * handler's door as an {@link Undecodable}, and becomes INVALID_ARGUMENT naming the field.
 */
final class RequestDecoding {
  /**
   * Takes the place of a request.
   *
   * @param fields its raw fields, unless even those cannot be read
   */
  record Undecodable(Status status, @Nullable UnknownFieldSet fields) {}

  /** A listener whose call can outlive a bad request. */
  interface Lenient {
    void onUndecodable(Undecodable request);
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
    if (!(descriptor.getRequestMarshaller() instanceof MethodDescriptor.PrototypeMarshaller<?> known
        && known.getMessagePrototype() instanceof Message prototype)) {
      return method;
    }
    var handler = (ServerCallHandler<Object, R>) method.getServerCallHandler();
    return ServerMethodDefinition.create(
        descriptor.toBuilder(new Decoder(prototype), descriptor.getResponseMarshaller()).build(),
        (call, headers) -> new Door(call, handler.startCall(call, headers)));
  }

  private static final class Door extends SimpleForwardingServerCallListener<Object> {
    private final ServerCall<?, ?> call;

    Door(ServerCall<?, ?> call, ServerCall.Listener<Object> listener) {
      super(listener);
      this.call = call;
    }

    @Override
    public void onMessage(Object message) {
      if (!(message instanceof Undecodable request)) {
        super.onMessage(message);
      } else if (delegate() instanceof Lenient listener) {
        listener.onUndecodable(request);
      } else {
        call.close(request.status(), new Metadata());
      }
    }
  }

  private static final class Decoder implements MethodDescriptor.Marshaller<Object> {
    private static final Undecodable TOO_LARGE =
        new Undecodable(
            Status.RESOURCE_EXHAUSTED.withDescription(
                "the request is over the limit of " + Checks.MAX_MESSAGE_BYTES + " bytes"),
            null);

    private final Descriptor type;
    private final Parser<? extends Message> parser;

    Decoder(Message prototype) {
      this.type = prototype.getDescriptorForType();
      // Unknown fields have no limits, and would be kept for as long as their request waits.
      this.parser = DiscardUnknownFieldsParser.wrap(prototype.getParserForType());
    }

    @Override
    public InputStream stream(Object request) {
      return ((Message) request).toByteString().newInput();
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
      if (bytes.length > Checks.MAX_MESSAGE_BYTES) {
        return TOO_LARGE;
      }
      try {
        return parser.parseFrom(bytes);
      } catch (InvalidProtocolBufferException e) {
        return diagnose(ByteString.copyFrom(bytes));
      }
    }

    private static byte[] read(InputStream stream) throws IOException {
      if (!(stream instanceof KnownLength)) {
        return stream.readNBytes(Checks.MAX_MESSAGE_BYTES + 1);
      }
      byte[] bytes = new byte[stream.available()];
      stream.readNBytes(bytes, 0, bytes.length);
      return bytes;
    }

    private Undecodable diagnose(ByteString bytes) {
      UnknownFieldSet fields = rawFields(bytes);
      String field = fields == null ? null : findInvalidText(type, fields);
      return invalid(
          field != null
              ? field + " is not valid UTF-8"
              : "the request is not a well-formed " + type.getFullName(),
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
