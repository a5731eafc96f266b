package dev.prefixd.server.rpc.transport;

import static dev.prefixd.server.rpc.Fixtures.assertFails;
import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static dev.prefixd.server.rpc.Fixtures.entry;
import static dev.prefixd.server.rpc.Fixtures.eventually;
import static dev.prefixd.server.rpc.Fixtures.suggest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import com.google.protobuf.ByteString;
import dev.prefixd.server.rpc.TestCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.testing.HalfSentRequest;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.PutResponse;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status.Code;
import io.grpc.stub.ServerCalls;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class LargeRequestsTest {
  private static final ServerLimits ONE_MEGABYTE =
      ServerLimits.DEFAULT.with(Limit.ARRIVING_BYTES, 1 << 20);
  private static final PutRequest LARGE =
      PutRequest.newBuilder()
          .addAllEntries(
              Collections.nCopies(
                  4,
                  Entry.newBuilder()
                      .setTerm("large")
                      .setPayload(ByteString.copyFrom(new byte[60_000]))
                      .build()))
          .build();

  @Test
  void halfSentRequestsShutOutOnlyLargeOnesAndOnlyWhileTheyLast() throws IOException {
    try (TestServer server = TestServer.start(Transport.NETTY, ONE_MEGABYTE)) {
      try (var stuck = new HalfSentRequest(server.server().address(), "Put", 1_000_000)) {
        assertFails(
            () -> server.data().put(LARGE), Code.RESOURCE_EXHAUSTED, "--max-arriving-bytes");
        server.put(entry("small", 1));
        assertThat(server.data().suggest(suggest("sm").build()).getSuggestionsList()).hasSize(1);
        assertThat(stuck.sent()).isEqualTo(1_000_000);
      }
      eventually(() -> assertThatNoException().isThrownBy(() -> server.data().put(LARGE)));
      // Together these are several times the budget, so each must have given its bytes back.
      for (int i = 0; i < 20; i++) {
        assertThat(server.data().put(LARGE).getRevision()).isPositive();
      }
    }
  }

  @Test
  void aWholeRequestCountsWhileItsClientWithholdsTheHalfClose() throws IOException {
    ServerLimits limits = ServerLimits.DEFAULT.with(Limit.ARRIVING_BYTES, (4 << 20) + 100_000);
    try (TestServer server = TestServer.start(Transport.NETTY, limits);
        var stuck = new HalfSentRequest(server.server().address(), "Put", 4 << 20)) {
      assertThat(stuck.sent()).isEqualTo(4 << 20);
      assertFails(() -> server.data().put(LARGE), Code.RESOURCE_EXHAUSTED, "--max-arriving-bytes");
    }
  }

  @Test
  void aTwoWayStreamMayIdleBetweenRequestsButNotWithinOne() throws IOException {
    ServerLimits limits = ONE_MEGABYTE.withStallTimeout(Duration.ofMillis(200));
    try (TestServer server = TestServer.start(Transport.NETTY, limits);
        var stuck = new HalfSentRequest(server.server().address(), "Autocomplete", 1000)) {
      assertThat(stuck.awaitEnd()).isTrue();
    }
  }

  @Test
  void onlyALargeRequestLeavesTheTransportThread() {
    List<String> threads = new CopyOnWriteArrayList<>();
    var method =
        PrefixSearchServiceGrpc.getPutMethod().toBuilder().setFullMethodName("test/Put").build();
    ServerServiceDefinition service =
        ServerServiceDefinition.builder("test")
            .addMethod(
                method,
                ServerCalls.asyncUnaryCall(
                    (request, responses) -> {
                      threads.add(Thread.currentThread().getName());
                      responses.onNext(PutResponse.getDefaultInstance());
                      responses.onCompleted();
                    }))
            .build();
    try (TestServer server = TestServer.netty(builder -> builder.service(b -> () -> service))) {
      assertStatus(
          TestCall.of(server, method, PutRequest.getDefaultInstance()).status(), Code.OK, "");
      assertStatus(TestCall.of(server, method, LARGE).status(), Code.OK, "");
    }
    assertThat(threads)
        .satisfiesExactly(
            small -> assertThat(small).startsWith("prefixd-transport"),
            large -> assertThat(large).startsWith("prefixd-blocking"));
  }
}
