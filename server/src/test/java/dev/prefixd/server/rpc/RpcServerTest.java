package dev.prefixd.server.rpc;

import static dev.prefixd.server.rpc.Fixtures.assertFails;
import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static dev.prefixd.server.rpc.Fixtures.entry;
import static dev.prefixd.server.rpc.Fixtures.eventually;
import static dev.prefixd.server.rpc.Fixtures.search;
import static dev.prefixd.server.rpc.Fixtures.suggest;
import static dev.prefixd.server.rpc.Fixtures.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.google.protobuf.Message;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.ListIndexesRequest;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PutRequest;
import io.grpc.Channel;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status.Code;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServiceResponse;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RpcServerTest {
  private final Probe probe = new Probe();
  private final SlowLog log = new SlowLog();
  private TestServer server;

  @AfterEach
  void stop() {
    if (server != null) {
      server.close();
    }
  }

  @Test
  void listensBeforeItServes() throws IOException {
    try (RpcServer starting = RpcServer.on(TestServer.FREE_PORT).start();
        log) {
      ManagedChannel channel =
          Grpc.newChannelBuilderForAddress(
                  "127.0.0.1", starting.address().getPort(), InsecureChannelCredentials.create())
              .build();
      var data = PrefixSearchServiceGrpc.newBlockingStub(channel);

      assertThat(health(channel)).containsOnly(ServingStatus.NOT_SERVING);
      assertFails(() -> data.suggest(suggest("").build()), Code.UNAVAILABLE, "starting");

      starting.serve(log);
      assertThat(health(channel)).containsOnly(ServingStatus.SERVING);
      assertThat(terms(data.suggest(suggest("").build()))).isEmpty();
      channel.shutdownNow();
    }
  }

  @Test
  void healthAndEveryCallFollowTheLog() {
    server = probe.start(Transport.IN_PROCESS, log, ServerLimits.DEFAULT);
    var watch = watchHealth();
    assertThat(watch.next().getStatus()).isEqualTo(ServingStatus.SERVING);

    log.serving = false;
    assertThat(watch.next().getStatus()).isEqualTo(ServingStatus.NOT_SERVING);
    List<Message.Builder> requests = new ArrayList<>(AnyCall.requestsFor("default"));
    requests.addAll(List.of(ListIndexesRequest.newBuilder(), AutocompleteRequest.newBuilder()));
    for (Message.Builder request : requests) {
      assertStatus(AnyCall.start(server, request).status(), Code.UNAVAILABLE, "catching up");
    }

    log.serving = true;
    assertThat(watch.next().getStatus()).isEqualTo(ServingStatus.SERVING);
  }

  @ParameterizedTest
  @ValueSource(strings = {"v1", "v1alpha"})
  void reflectionDescribesTheServices(String version) {
    server = TestServer.netty(builder -> {});
    // The two versions have the same messages.
    var method =
        ServerReflectionGrpc.getServerReflectionInfoMethod().toBuilder()
            .setFullMethodName(
                "grpc.reflection." + version + ".ServerReflection/ServerReflectionInfo")
            .build();
    var call = TestCall.open(server, method);
    var request = ServerReflectionRequest.newBuilder();

    var listed = call.send(request.setListServices("").build()).next();
    var files = call.send(request.setFileContainingSymbol("prefixd.v1.PutRequest").build()).next();

    assertThat(listed.getListServicesResponse().getServiceList())
        .extracting(ServiceResponse::getName)
        .contains(
            PrefixSearchServiceGrpc.SERVICE_NAME,
            IndexServiceGrpc.SERVICE_NAME,
            HealthGrpc.SERVICE_NAME);
    assertThat(files.getFileDescriptorResponse().getFileDescriptorProtoList()).hasSize(2);
  }

  @Test
  void aPortInUseIsOneClearMessage() {
    server = TestServer.netty(builder -> {});
    InetSocketAddress taken = server.server().address();

    assertThatIOException()
        .isThrownBy(() -> RpcServer.on(taken).start())
        .withMessage(
            "cannot listen on 127.0.0.1:%d: the address is already in use", taken.getPort());
  }

  @Test
  void interceptorsRunInTheOrderAddedAndSeeHealth() {
    List<String> order = new CopyOnWriteArrayList<>();
    server =
        TestServer.inProcess(
            builder ->
                builder.intercept(noting("first", order)).intercept(noting("second", order)));

    watchHealth().next();

    assertThat(order).containsExactly("first", "second");
  }

  @Test
  void shutdownLetsAWriteFinishAndEndsEveryStream() {
    server = probe.start(Transport.NETTY, log, ServerLimits.DEFAULT);
    Fixtures.fill(server, 8000, 1000);
    log.hold();
    var watch = watchHealth();
    var idle = TestCall.open(server, PrefixSearchServiceGrpc.getAutocompleteMethod());
    var stalled = AnyCall.start(server, search(""));
    var waiting = AnyCall.start(server, suggest("").setMinRevision(99));
    var load = TestCall.open(server, PrefixSearchServiceGrpc.getLoadMethod());
    load.send(LoadRequest.newBuilder().addEntries(entry("loaded", 1)).build());
    var write = AnyCall.start(server, PutRequest.newBuilder().addEntries(entry("put", 1)));
    eventually(() -> assertThat(log.appended).hasValue(1));
    eventually(() -> assertThat(probe.open).hasValue(6));

    CompletableFuture<Void> closed = CompletableFuture.runAsync(server.server()::close);
    assertStatus(idle.status(), Code.UNAVAILABLE, "shutting down");
    log.release();

    assertThat(write.rest(Code.OK)).hasSize(1);
    assertThat(watch.rest(Code.UNAVAILABLE))
        .extracting(HealthCheckResponse::getStatus)
        .containsExactly(ServingStatus.SERVING, ServingStatus.NOT_SERVING);
    assertThat(closed).succeedsWithin(Duration.ofSeconds(10));
    assertStatus(waiting.status(), Code.UNAVAILABLE, "shutting down");
    assertStatus(load.status(), Code.UNAVAILABLE, "shutting down");
    assertThat(stalled.status().getCode()).isIn(Code.UNAVAILABLE, Code.CANCELLED);
    eventually(() -> assertThat(log.openLoaders).hasValue(0));
    assertThat(log.catalog().view("default").count("")).isEqualTo(8001);
  }

  private TestCall<HealthCheckRequest, HealthCheckResponse> watchHealth() {
    return TestCall.of(
        server, HealthGrpc.getWatchMethod(), HealthCheckRequest.getDefaultInstance());
  }

  private static List<ServingStatus> health(Channel channel) {
    return Stream.of("", PrefixSearchServiceGrpc.SERVICE_NAME, IndexServiceGrpc.SERVICE_NAME)
        .map(service -> HealthCheckRequest.newBuilder().setService(service).build())
        .map(request -> HealthGrpc.newBlockingStub(channel).check(request).getStatus())
        .toList();
  }

  private static ServerInterceptor noting(String name, List<String> order) {
    return new ServerInterceptor() {
      @Override
      public <Q, R> ServerCall.Listener<Q> interceptCall(
          ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        order.add(name);
        return next.startCall(call, headers);
      }
    };
  }
}
