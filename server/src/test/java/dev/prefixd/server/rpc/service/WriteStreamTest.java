package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static dev.prefixd.server.rpc.Fixtures.entry;
import static dev.prefixd.server.rpc.Fixtures.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.MemoryLog;
import dev.prefixd.server.model.Limits;
import dev.prefixd.server.rpc.Fixtures;
import dev.prefixd.server.rpc.Probe;
import dev.prefixd.server.rpc.TestCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.access.AccessControl;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.metrics.Metrics;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.EntryKey;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.SingleWrite;
import dev.prefixd.v1.WriteRequest;
import dev.prefixd.v1.WriteResponse;
import dev.prefixd.v1.WriteResult;
import io.grpc.CallOptions;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.Status.Code;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A write on the stream is treated as the call that it stands for. */
@Timeout(120)
class WriteStreamTest {
  private final Probe probe = new Probe();
  private final CompletableFuture<Void> disk = new CompletableFuture<>();
  @AutoClose private TestServer server;

  @Test
  void eachWriteHasItsOwnOutcome() {
    server = TestServer.netty(builder -> {});
    var stream = open();
    var delete = DeleteRequest.newBuilder().addKeys(EntryKey.newBuilder().setTerm("tea"));

    assertThat(only(stream.send(put(1, "", "tea")).next()).getPut().getCreated()).isEqualTo(1);
    assertError(stream.send(put(2, "", "")).next(), Code.INVALID_ARGUMENT, "entries[0].term is");
    assertError(stream.send(put(3, "absent", "tea")).next(), Code.NOT_FOUND, "absent");
    assertError(
        stream.send(request(SingleWrite.newBuilder())).next(), Code.INVALID_ARGUMENT, "put");
    WriteResult last =
        only(
            stream
                .send(request(SingleWrite.newBuilder().setSequence(-1).setDelete(delete)))
                .next());

    assertThat(last.getSequence()).isEqualTo(-1);
    assertThat(last.getDelete().getDeleted()).isEqualTo(1);
    assertThat(stream.halfClose().rest(Code.OK)).isEmpty();
  }

  @Test
  void writesOfOneRequestNeitherFailNorWaitTogether() {
    server = probe.start(Transport.NETTY, slowLog(), ServerLimits.DEFAULT);
    var mixed = put(1, "", "a").toBuilder().mergeFrom(put(2, "", "")).mergeFrom(put(3, "", ""));
    var stream = open().send(WriteRequest.getDefaultInstance()).send(mixed.build()).halfClose();

    assertThat(stream.next().getResultsList())
        .allMatch(WriteResult::hasError)
        .map(WriteResult::getSequence)
        .containsExactly(2L, 3L);
    disk.complete(null);
    assertThat(rest(stream)).singleElement().matches(result -> result.getPut().getCreated() == 1);
  }

  @Test
  void aRequestOfTooManyWritesEndsTheStreamAndChangesNothing() {
    server = TestServer.netty(builder -> {});
    int most = Limits.MAX_WRITES_PER_REQUEST;

    var refused = open().send(repeated(most + 1, put(1, "", "a"))).send(put(2, "", "b"));

    assertStatus(refused.status(), Code.INVALID_ARGUMENT, "257 items, and the limit is 256");
    assertThat(rest(open().send(repeated(most, put(1, "", "c"))).halfClose())).hasSize(most);
    assertThat(Fixtures.count(server)).isOne();
  }

  @Test
  void largeResultsAreSpreadOverResponses() {
    server = TestServer.netty(builder -> {});
    server.put(
        entry("tea", 0).toBuilder().setPayload(ByteString.copyFrom(new byte[60_000])).build());
    var click = IncrementRequest.newBuilder().setTerm("tea").setDelta(1);

    var stream = open().send(repeated(100, request(SingleWrite.newBuilder().setIncrement(click))));

    assertThat(stream.halfClose().rest(Code.OK))
        .map(response -> (int) only(response).getIncrement().getEntry().getWeight())
        .containsExactlyInAnyOrderElementsOf(IntStream.rangeClosed(1, 100).boxed().toList());
  }

  @Test
  void aRequestIdIsSharedWithTheUnaryCall() {
    server = TestServer.netty(builder -> {});
    var click = IncrementRequest.newBuilder().setTerm("tea").setDelta(1).setRequestId("1").build();

    var streamed = only(open().send(request(SingleWrite.newBuilder().setIncrement(click))).next());

    assertThat(server.data().increment(click)).isEqualTo(streamed.getIncrement());
    assertThat(streamed.getIncrement().getEntry().getWeight()).isEqualTo(1);
  }

  @Test
  void aWritePastTheQueueIsRefusedAndTheOthersAreAnswered() {
    server =
        probe.start(Transport.NETTY, slowLog(), ServerLimits.DEFAULT.with(Limit.QUEUED_WRITES, 2));
    var stream = open().send(put(1, "", "a")).send(put(2, "", "b")).send(put(3, "", "c"));

    WriteResponse refused = stream.halfClose().next();
    disk.complete(null);

    assertThat(only(refused).getSequence()).isEqualTo(3);
    assertError(refused, Code.RESOURCE_EXHAUSTED, "--max-queued-writes");
    assertThat(rest(stream)).hasSize(2).allMatch(WriteResult::hasPut);
  }

  @Test
  void noMoreAreReadThanAConnectionMayHaveCalls() {
    ServerLimits limits = ServerLimits.DEFAULT.with(Limit.STREAMS_PER_CONNECTION, 5);
    server = probe.start(Transport.NETTY, slowLog(), limits);
    var stream = open();
    for (int i = 0; i < 40; i++) {
      stream.send(put(i, "", "t" + i));
    }

    eventually(() -> assertThat(probe.received).hasValue(5));
    assertThat(Probe.settled(probe.received::get)).isEqualTo(5);
    disk.complete(null);
    assertThat(rest(stream.halfClose())).hasSize(40).allMatch(WriteResult::hasPut);
  }

  @Test
  void theTokenNeedsTheWriteRoleAndEachIndex(@TempDir Path folder) throws IOException {
    String lines = "reader-0123456789abcdef read\nwriter-0123456789abcdef write default";
    var access = AccessControl.withTokens(Files.writeString(folder.resolve("tokens"), lines));
    server = TestServer.netty(builder -> builder.intercept(access));

    assertStatus(openAs("reader").status(), Code.PERMISSION_DENIED, "write role");
    var stream = openAs("writer");
    assertError(stream.send(put(1, "other", "a")).next(), Code.PERMISSION_DENIED, "other");
    assertThat(only(stream.send(put(2, "", "a")).next()).hasPut()).isTrue();
  }

  @Test
  void itsWritesAreCountedAsCalls() throws IOException {
    try (Metrics metrics = new Metrics(TestServer.FREE_PORT)) {
      server = TestServer.netty(metrics::watch);
      server.put(entry("alone", 1));
      open().send(put(1, "", "a")).send(put(2, "", "")).halfClose().rest(Code.OK);

      URI page = URI.create("http://127.0.0.1:" + metrics.port() + "/metrics");
      String method = "method=\"prefixd.v1.PrefixSearchService/Put\"}";
      eventually(
          () -> {
            try (InputStream in = page.toURL().openStream()) {
              assertThat(new String(in.readAllBytes(), StandardCharsets.UTF_8))
                  .contains(
                      "prefixd_rpc_calls_total{code=\"OK\"," + method + " 2.0",
                      "prefixd_rpc_calls_total{code=\"INVALID_ARGUMENT\"," + method + " 1.0",
                      "prefixd_rpc_duration_seconds_count{" + method + " 3");
            }
          });
    }
  }

  /** A log whose writes are answered only once {@link #disk} completes. */
  private ChangeLog slowLog() {
    ChangeLog log = new MemoryLog();
    return (ChangeLog)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {ChangeLog.class},
            (proxy, method, args) -> {
              Object result = method.invoke(log, args);
              return method.getName().equals("append")
                  ? disk.thenCompose(done -> (CompletableFuture<?>) result)
                  : result;
            });
  }

  private TestCall<WriteRequest, WriteResponse> open() {
    return TestCall.open(server, PrefixSearchServiceGrpc.getWriteMethod());
  }

  private TestCall<WriteRequest, WriteResponse> openAs(String name) {
    Metadata headers = new Metadata();
    headers.put(
        Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER),
        "Bearer " + name + "-0123456789abcdef");
    return new TestCall<>(
        ClientInterceptors.intercept(
            server.channel(), MetadataUtils.newAttachHeadersInterceptor(headers)),
        PrefixSearchServiceGrpc.getWriteMethod(),
        CallOptions.DEFAULT);
  }

  private static WriteRequest put(long sequence, String index, String term) {
    return request(
        SingleWrite.newBuilder()
            .setSequence(sequence)
            .setPut(PutRequest.newBuilder().setIndex(index).addEntries(entry(term, 1))));
  }

  private static WriteRequest request(SingleWrite.Builder write) {
    return WriteRequest.newBuilder().addWrites(write).build();
  }

  private static WriteRequest repeated(int times, WriteRequest request) {
    var all = WriteRequest.newBuilder();
    Collections.nCopies(times, request).forEach(all::mergeFrom);
    return all.build();
  }

  private static WriteResult only(WriteResponse response) {
    assertThat(response.getResultsList()).hasSize(1);
    return response.getResults(0);
  }

  private static List<WriteResult> rest(TestCall<WriteRequest, WriteResponse> stream) {
    return stream.rest(Code.OK).stream().flatMap(each -> each.getResultsList().stream()).toList();
  }

  private static void assertError(WriteResponse response, Code code, String text) {
    assertThat(only(response).getError().getCode()).isEqualTo(code.value());
    assertThat(only(response).getError().getMessage()).contains(text);
  }
}
