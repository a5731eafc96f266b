package dev.prefixd.server.rpc;

import com.google.protobuf.Message;
import dev.prefixd.v1.DeleteMatchingRequest;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.Infix;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.MethodDescriptor;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Calls whichever method takes a given request, so that a test can be a table of requests. */
public final class AnyCall {
  private AnyCall() {}

  /** Every method of the data and index services. */
  @SuppressWarnings("unchecked") // All of them take and give protobuf messages.
  public static List<MethodDescriptor<Message, Message>> methods() {
    return Stream.of(
            PrefixSearchServiceGrpc.getServiceDescriptor(), IndexServiceGrpc.getServiceDescriptor())
        .flatMap(service -> service.getMethods().stream())
        .map(method -> (MethodDescriptor<Message, Message>) method)
        .toList();
  }

  public static Message.Builder newRequest(MethodDescriptor<Message, Message> method) {
    var marshaller = (MethodDescriptor.PrototypeMarshaller<Message>) method.getRequestMarshaller();
    return marshaller.getMessagePrototype().newBuilderForType();
  }

  public static TestCall<Message, Message> start(TestServer server, Message.Builder request) {
    var method =
        methods().stream()
            .filter(each -> newRequest(each).getClass() == request.getClass())
            .findFirst()
            .orElseThrow();
    return TestCall.of(server, method, request.build());
  }

  /** Sets a field, if the request has one of that name. */
  public static boolean set(Message.Builder request, String name, Object value) {
    var field = request.getDescriptorForType().findFieldByName(name);
    if (field != null) {
      request.setField(field, value);
    }
    return field != null;
  }

  /** A valid request for each method that takes its index at the top level. */
  public static List<Message.Builder> requestsFor(String index) {
    List<Message.Builder> requests = new ArrayList<>();
    for (var method : methods()) {
      Message.Builder request = newRequest(method);
      set(request, "term", "t");
      set(request, "prefix", "t");
      if (request instanceof DeleteMatchingRequest.Builder byTag) {
        byTag.addTags("t");
      }
      set(request, "infix", Infix.INFIX_NONE.getValueDescriptor());
      if (set(request, "index", index) || set(request, "name", index)) {
        requests.add(request);
      }
    }
    return requests;
  }
}
