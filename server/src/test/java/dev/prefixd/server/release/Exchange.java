package dev.prefixd.server.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Sets;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * A request and what a release answered. A file of them is gzipped text, with a line for each: the
 * method, the request and the answer, with tabs between.
 *
 * @param answer the response in protobuf's JSON, or the name of the status that the call failed
 *     with
 */
record Exchange(Message request, String answer) {
  private static final Set<String> NOT_PROMISED =
      Set.of("revision", "cursor", "size_bytes", "pending_changes");

  @SuppressWarnings("unchecked") // All of them take and give protobuf messages.
  private static final Map<String, MethodDescriptor<Message, Message>> METHODS =
      Stream.of(
              PrefixSearchServiceGrpc.getServiceDescriptor(),
              IndexServiceGrpc.getServiceDescriptor())
          .flatMap(service -> service.getMethods().stream())
          .collect(
              Collectors.toMap(
                  MethodDescriptor::getBareMethodName,
                  method -> (MethodDescriptor<Message, Message>) method));

  static Exchange make(Channel server, Message request) {
    return make(server, request, Set.of());
  }

  /** Leaves some fields out of the answer, at any depth. */
  static Exchange make(Channel server, Message request, Set<String> without) {
    try {
      Message answer = compared(call(server, request), Sets.union(NOT_PROMISED, without));
      return new Exchange(request, json(answer));
    } catch (StatusRuntimeException e) {
      return new Exchange(request, e.getStatus().getCode().name());
    }
  }

  /** Sends any request. The batches of a search are joined, since their size is not promised. */
  static Message call(Channel server, Message request) {
    var options = CallOptions.DEFAULT.withDeadlineAfter(2, TimeUnit.MINUTES);
    var method = METHODS.get(methodOf(request));
    var responses = ClientCalls.blockingServerStreamingCall(server, method, options, request);
    Message.Builder joined = responses.next().toBuilder();
    responses.forEachRemaining(joined::mergeFrom);
    return joined.build();
  }

  static List<Exchange> read(Path file) throws IOException {
    try (var in = new GZIPInputStream(Files.newInputStream(file))) {
      return new String(in.readAllBytes(), UTF_8).lines().map(Exchange::parse).toList();
    }
  }

  static void write(List<Exchange> exchanges, Path file) throws IOException {
    try (var out = new GZIPOutputStream(Files.newOutputStream(file))) {
      for (Exchange exchange : exchanges) {
        out.write((exchange + "\n").getBytes(UTF_8));
      }
    }
  }

  @Override
  public String toString() {
    return String.join("\t", methodOf(request), json(request), answer);
  }

  private static Exchange parse(String line) {
    String[] parts = line.split("\t", -1);
    var marshaller =
        (MethodDescriptor.PrototypeMarshaller<Message>)
            METHODS.get(parts[0]).getRequestMarshaller();
    Message.Builder request = marshaller.getMessagePrototype().newBuilderForType();
    try {
      JsonFormat.parser().merge(parts[1], request);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new Exchange(request.build(), parts[2]);
  }

  private static String methodOf(Message request) {
    return request.getDescriptorForType().getName().replace("Request", "");
  }

  private static Message compared(Message message, Set<String> without) {
    Message.Builder kept = message.newBuilderForType();
    message
        .getAllFields()
        .forEach(
            (field, value) -> {
              if (!without.contains(field.getName())) {
                kept.setField(field, comparedValue(value, without));
              }
            });
    return kept.build();
  }

  private static Object comparedValue(Object value, Set<String> without) {
    if (value instanceof List<?> values) {
      return values.stream().map(each -> comparedValue(each, without)).toList();
    }
    return value instanceof Message message ? compared(message, without) : value;
  }

  private static String json(Message message) {
    try {
      return JsonFormat.printer().omittingInsignificantWhitespace().print(message);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
