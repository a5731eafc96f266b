package dev.prefixd.server.heap;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.prefixd.v1.BackupServiceGrpc;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Calls one server on loopback, with messages as bytes, so that this JVM never decodes the worst.
 */
final class Caller implements AutoCloseable {
  static final Map<String, MethodDescriptor<?, ?>> METHODS =
      Stream.of(
              PrefixSearchServiceGrpc.getServiceDescriptor(),
              IndexServiceGrpc.getServiceDescriptor(),
              BackupServiceGrpc.getServiceDescriptor())
          .flatMap(service -> service.getMethods().stream())
          .collect(Collectors.toMap(MethodDescriptor::getBareMethodName, method -> method));

  /** A call is reset, which reads as CANCELLED, when too many answers are unread. */
  private static final Set<Code> SERVED_OR_SHED =
      Set.of(Code.OK, Code.RESOURCE_EXHAUSTED, Code.CANCELLED);

  private static final int PATIENCE_MINUTES = 5;

  private static final MethodDescriptor.Marshaller<byte[]> BYTES =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(byte[] message) {
          return new ByteArrayInputStream(message);
        }

        @Override
        public byte[] parse(InputStream stream) {
          try {
            return stream.readAllBytes();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  private final int port;
  private final int httpPort;
  private final Set<String> called;
  private final HttpClient http = HttpClient.newHttpClient();
  private final List<ManagedChannel> channels = new ArrayList<>();
  private final List<Socket> sockets = new ArrayList<>();

  /** Adds the name of each method that it calls to {@code called}. */
  Caller(int port, int httpPort, Set<String> called) {
    this.port = port;
    this.httpPort = httpPort;
    this.called = called;
    reconnect();
  }

  /** Later calls go over a new connection. Its window is small, so unread answers stay behind. */
  void reconnect() {
    channels.add(
        0,
        NettyChannelBuilder.forAddress("127.0.0.1", port)
            .usePlaintext()
            .disableRetry()
            .flowControlWindow(64 << 10)
            .build());
  }

  /** One call under way. */
  final class Call extends ClientCall.Listener<byte[]> {
    private final ClientCall<byte[], byte[]> call;
    private final CompletableFuture<Status> status = new CompletableFuture<>();
    private final CompletableFuture<byte[]> first = new CompletableFuture<>();

    private Call(String method) {
      called.add(method);
      call =
          channels
              .get(0)
              .newCall(
                  METHODS.get(method).toBuilder(BYTES, BYTES).build(),
                  CallOptions.DEFAULT.withDeadlineAfter(PATIENCE_MINUTES, TimeUnit.MINUTES));
      call.start(this, new Metadata());
    }

    @Override
    public void onMessage(byte[] message) {
      first.complete(message);
    }

    @Override
    public void onClose(Status end, Metadata trailers) {
      status.complete(end);
      first.completeExceptionally(end.asException());
    }

    /** Reads one response, and no more. */
    byte[] first() {
      call.request(1);
      return first.join();
    }

    Call read() {
      call.request(1 << 24);
      return this;
    }

    Status status() {
      return read().status.join();
    }

    void cancel() {
      call.cancel("the test is done with it", null);
    }
  }

  /** Sends the requests, and reads nothing. */
  Call start(String method, List<byte[]> requests) {
    Call call = open(method);
    requests.forEach(call.call::sendMessage);
    call.call.halfClose();
    return call;
  }

  Call start(String method, Message request) {
    return start(method, List.of(request.toByteArray()));
  }

  /** Opens a stream, and leaves it idle. */
  Call open(String method) {
    return new Call(method);
  }

  /** The answer to a request in protobuf's text format. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The name implies the type.
  <R extends Message> R ask(String method, String request) {
    var typed = (MethodDescriptor<Message, R>) METHODS.get(method);
    Call call = start(method, request(method, request).build());
    R answer = typed.parseResponse(new ByteArrayInputStream(call.first()));
    assertThat(call.status().getCode()).isEqualTo(Code.OK);
    return answer;
  }

  static Message.Builder request(String method, String text) {
    var marshaller =
        (MethodDescriptor.PrototypeMarshaller<?>) METHODS.get(method).getRequestMarshaller();
    Message.Builder request = ((Message) marshaller.getMessagePrototype()).newBuilderForType();
    try {
      TextFormat.merge(text, request);
    } catch (TextFormat.ParseException e) {
      throw new AssertionError(e);
    }
    return request;
  }

  /** Makes the same call several times at once, and returns how each ended. */
  List<Status> atOnce(int times, String method, byte[]... requests) {
    List<Call> calls =
        Stream.generate(() -> start(method, List.of(requests)).read()).limit(times).toList();
    return calls.stream().map(Call::status).toList();
  }

  /** Some of the calls must succeed, and the others be refused for want of room. */
  void serves(int times, String method, Message... requests) {
    List<Status> ends =
        atOnce(times, method, Stream.of(requests).map(Message::toByteArray).toArray(byte[][]::new));
    assertThat(ends)
        .as(method)
        .<Object>extracting(end -> SERVED_OR_SHED.contains(end.getCode()) ? end.getCode() : end)
        .isSubsetOf(SERVED_OR_SHED.toArray())
        .contains(Code.OK);
  }

  /** Makes the same request several times at once, and returns the HTTP statuses: 0 if cut off. */
  List<Integer> post(int times, String method, String json) {
    String path = "/" + METHODS.get(method).getFullMethodName();
    return send(
        times,
        HttpRequest.newBuilder(uri(path))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofByteArray(json.getBytes(StandardCharsets.UTF_8))));
  }

  List<Integer> get(int times, String path) {
    return send(times, HttpRequest.newBuilder(uri(path)));
  }

  private List<Integer> send(int times, HttpRequest.Builder request) {
    var responses =
        Stream.generate(
                () -> http.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding()))
            .limit(times)
            .toList();
    return responses.stream()
        .map(response -> response.handle((whole, cutOff) -> whole == null ? 0 : whole.statusCode()))
        .map(status -> status.orTimeout(PATIENCE_MINUTES, TimeUnit.MINUTES).join())
        .toList();
  }

  /** Sends text to the HTTP port on a connection of its own, and then neither reads nor closes. */
  Socket leaveOpen(String text) throws IOException {
    Socket socket = new Socket();
    sockets.add(socket);
    socket.setReceiveBufferSize(4096);
    socket.setSoTimeout((int) TimeUnit.MINUTES.toMillis(PATIENCE_MINUTES));
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), httpPort));
    socket.getOutputStream().write(text.getBytes(StandardCharsets.UTF_8));
    return socket;
  }

  private URI uri(String path) {
    return URI.create("http://127.0.0.1:" + httpPort + path);
  }

  @Override
  public void close() throws IOException {
    channels.forEach(ManagedChannel::shutdownNow);
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
