package dev.prefixd.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.AutocompleteResponse;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.CountResponse;
import dev.prefixd.v1.GetServerInfoRequest;
import dev.prefixd.v1.GetServerInfoResponse;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.ListIndexesRequest;
import dev.prefixd.v1.ListIndexesResponse;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.LoadResponse;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.PutResponse;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import dev.prefixd.v1.SingleWrite;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import dev.prefixd.v1.WriteRequest;
import dev.prefixd.v1.WriteResponse;
import io.grpc.Channel;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerBuilder;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerStreamTracer;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A server whose answers each test scripts, and which records what it was asked. */
final class FakeNode extends PrefixSearchServiceGrpc.PrefixSearchServiceImplBase
    implements AfterEachCallback {
  /** Handles a request that the node has recorded. */
  interface Script<Q, R> extends BiConsumer<Q, ServerCallStreamObserver<R>> {}

  volatile long revision;
  volatile Script<CountRequest, CountResponse> onCount =
      (request, out) -> {
        if (request.getMinRevision() <= revision) {
          reply(out, CountResponse.newBuilder().setCount(7).setRevision(revision).build());
        }
      };
  volatile Script<PutRequest, PutResponse> onPut = this::acceptPut;
  volatile Script<AutocompleteRequest, AutocompleteResponse> onSuggest =
      (request, out) -> {
        if (request.getQuery().getMinRevision() <= revision) {
          out.onNext(echo(request));
        }
      };

  /** Without one, the node lacks the method, as one of the first release does. */
  volatile Script<SingleWrite, WriteResponse> onWrite;

  /** Whether its responses' headers say that the node leads its cluster. */
  volatile boolean leads;

  /** Without one, the node lacks GetServerInfo, as one before 1.2.0 does. */
  volatile String version = "1.2.0";

  volatile Script<SuggestRequest, SuggestResponse> onLoneSuggest =
      (request, out) ->
          reply(out, echo(AutocompleteRequest.newBuilder().setQuery(request).build()).getResult());

  volatile Script<SearchRequest, SearchResponse> onSearch;
  volatile Function<ServerCallStreamObserver<LoadResponse>, StreamObserver<LoadRequest>> onLoad;

  final AtomicInteger openCalls = new AtomicInteger();
  final AtomicInteger suggestStreams = new AtomicInteger();
  final List<Metadata> headers = new CopyOnWriteArrayList<>();
  private final List<Object> requests = Collections.synchronizedList(new ArrayList<>());
  private final HealthStatusManager health = new HealthStatusManager();
  private final List<Runnable> cleanUp = new ArrayList<>();
  private Server server;

  /** Returns a channel to this node, in process. */
  Channel channel() {
    String name = InProcessServerBuilder.generateName();
    start(InProcessServerBuilder.forName(name));
    ManagedChannel channel = InProcessChannelBuilder.forName(name).build();
    cleanUp.add(channel::shutdownNow);
    return channel;
  }

  /** Starts a client that makes no second attempt just because the machine is busy. */
  PrefixClient.Builder builder() {
    return PrefixClient.builder(channel())
        .uninterceptedChannel()
        .timeout(Duration.ofSeconds(60))
        .patience(Duration.ofHours(1));
  }

  PrefixClient client() {
    return own(builder());
  }

  Index index() {
    return client().index("words");
  }

  /** Builds a client that is closed after the test. */
  PrefixClient own(PrefixClient.Builder builder) {
    PrefixClient client = builder.build();
    cleanUp.add(client::close);
    return client;
  }

  /** Listens on loopback, on a free port for 0, and returns the address. */
  String listen(int port) {
    start(
        NettyServerBuilder.forAddress(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), port)));
    return "127.0.0.1:" + server.getPort();
  }

  void setServing(boolean serving) {
    health.setStatus("", serving ? ServingStatus.SERVING : ServingStatus.NOT_SERVING);
  }

  void kill() throws InterruptedException {
    server.shutdownNow().awaitTermination();
  }

  <Q> List<Q> received(Class<Q> type) {
    return List.copyOf(requests).stream().filter(type::isInstance).map(type::cast).toList();
  }

  void awaitNoOpenCalls() {
    eventually(() -> assertThat(openCalls).hasValue(0));
  }

  static void eventually(ThrowingRunnable assertion) {
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(assertion);
  }

  static <R> void reply(StreamObserver<R> out, R response) {
    out.onNext(response);
    out.onCompleted();
  }

  void acceptPut(PutRequest request, StreamObserver<PutResponse> out) {
    reply(
        out,
        PutResponse.newBuilder()
            .setCreated(request.getEntriesCount())
            .setRevision(revision)
            .build());
  }

  /** Returns an answer that suggests the prefix itself. */
  AutocompleteResponse echo(AutocompleteRequest request) {
    var suggestion =
        dev.prefixd.v1.Suggestion.newBuilder()
            .setEntry(Entry.of(request.getQuery().getPrefix()).message);
    return AutocompleteResponse.newBuilder()
        .setSequence(request.getSequence())
        .setResult(SuggestResponse.newBuilder().addSuggestions(suggestion).setRevision(revision))
        .build();
  }

  /** Returns an observer that passes messages and the end on, and ignores failure. */
  static <Q> StreamObserver<Q> observer(Consumer<Q> onMessage, Runnable onEnd) {
    return new StreamObserver<>() {
      @Override
      public void onNext(Q message) {
        onMessage.accept(message);
      }

      @Override
      public void onError(Throwable failure) {}

      @Override
      public void onCompleted() {
        onEnd.run();
      }
    };
  }

  @Override
  public void count(CountRequest request, StreamObserver<CountResponse> out) {
    run(onCount, request, quiet(out));
  }

  @Override
  public void put(PutRequest request, StreamObserver<PutResponse> out) {
    run(onPut, request, quiet(out));
  }

  @Override
  public void suggest(SuggestRequest request, StreamObserver<SuggestResponse> out) {
    run(onLoneSuggest, request, quiet(out));
  }

  @Override
  public void search(SearchRequest request, StreamObserver<SearchResponse> out) {
    run(onSearch, request, quiet(out));
  }

  @Override
  public StreamObserver<AutocompleteRequest> autocomplete(
      StreamObserver<AutocompleteResponse> out) {
    suggestStreams.incrementAndGet();
    var responses = quiet(out);
    return observer(request -> run(onSuggest, request, responses), () -> {});
  }

  @Override
  public StreamObserver<WriteRequest> write(StreamObserver<WriteResponse> out) {
    if (onWrite == null) {
      return super.write(out);
    }
    var responses = quiet(out);
    return observer(
        request -> {
          requests.add(request);
          request.getWritesList().forEach(write -> run(onWrite, write, responses));
        },
        () -> {});
  }

  @Override
  public StreamObserver<LoadRequest> load(StreamObserver<LoadResponse> out) {
    return onLoad.apply(quiet(out));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    cleanUp.forEach(Runnable::run);
  }

  private <Q, R> void run(Script<Q, R> script, Q request, ServerCallStreamObserver<R> out) {
    requests.add(request);
    script.accept(request, out);
  }

  /** With a cancel handler, answering a cancelled call does not throw. */
  private static <R> ServerCallStreamObserver<R> quiet(StreamObserver<R> out) {
    var observer = (ServerCallStreamObserver<R>) out;
    observer.setOnCancelHandler(() -> {});
    return observer;
  }

  private void start(ServerBuilder<?> builder) {
    builder.addService(this).addService(health.getHealthService()).addService(new Indexes());
    builder.intercept(new LeaderHeader());
    try {
      server = builder.addStreamTracerFactory(new CallCounter()).build().start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    cleanUp.add(server::shutdownNow);
  }

  private final class Indexes extends IndexServiceGrpc.IndexServiceImplBase {
    @Override
    public void getServerInfo(
        GetServerInfoRequest request, StreamObserver<GetServerInfoResponse> out) {
      requests.add(request);
      if (version == null) {
        super.getServerInfo(request, out);
      } else {
        reply(out, GetServerInfoResponse.newBuilder().setVersion(version).build());
      }
    }

    @Override
    public void listIndexes(ListIndexesRequest request, StreamObserver<ListIndexesResponse> out) {
      reply(out, ListIndexesResponse.newBuilder().setRevision(revision).build());
    }
  }

  private final class CallCounter extends ServerStreamTracer.Factory {
    @Override
    public ServerStreamTracer newServerStreamTracer(String method, Metadata sent) {
      if (!method.startsWith("prefixd")) {
        return new ServerStreamTracer() {};
      }
      headers.add(sent);
      openCalls.incrementAndGet();
      return new ServerStreamTracer() {
        @Override
        public void streamClosed(Status status) {
          openCalls.decrementAndGet();
        }
      };
    }
  }

  private final class LeaderHeader implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, R> call, Metadata request, ServerCallHandler<Q, R> next) {
      return next.startCall(
          new SimpleForwardingServerCall<>(call) {
            @Override
            public void sendHeaders(Metadata sent) {
              if (leads) {
                sent.put(
                    Metadata.Key.of("prefixd-leader", Metadata.ASCII_STRING_MARSHALLER), "true");
              }
              super.sendHeaders(sent);
            }
          },
          request);
    }
  }
}
