package dev.prefixd.server.rpc.transport;

import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static dev.prefixd.server.rpc.Fixtures.entry;
import static dev.prefixd.server.rpc.Fixtures.eventually;
import static dev.prefixd.server.rpc.Fixtures.search;
import static dev.prefixd.server.rpc.Fixtures.suggest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.rpc.AnyCall;
import dev.prefixd.server.rpc.Fixtures;
import dev.prefixd.server.rpc.Probe;
import dev.prefixd.server.rpc.SlowLog;
import dev.prefixd.server.rpc.TestCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PutRequest;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthGrpc;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** That a client which stops is cut off and its memory freed, and that no other client is. */
class StallTest {
  private static final Duration TIMEOUT = Duration.ofMillis(400);
  private static final String FLAG = "--stall-timeout";

  private final Probe probe = new Probe();
  private final SlowLog log = new SlowLog();
  @AutoClose private TestServer server;

  @ParameterizedTest
  @EnumSource
  void aStalledSearchIsEndedAndItsViewFreed(Transport transport) {
    start(transport);
    Fixtures.fill(server, 8000, 1000);
    WeakReference<Object> bytes =
        new WeakReference<>(log.catalog().checkpoint().indexes().get(0).base().blob().bytes());
    var call = TestCall.of(server, PrefixSearchServiceGrpc.getSearchMethod(), search("").build());
    call.next();
    Fixtures.fill(server, 1, 0);

    // The client is still reading nothing, so over Netty only a reset can have ended the call.
    eventually(() -> assertThat(probe.open).hasValue(0));
    assertStatus(probe.closings.get(0), Code.RESOURCE_EXHAUSTED, FLAG);
    eventually(
        () -> {
          System.gc();
          assertThat(bytes.get()).isNull();
        });
    assertThat(call.status().getCode())
        .isEqualTo(transport == Transport.NETTY ? Code.CANCELLED : Code.RESOURCE_EXHAUSTED);
  }

  @ParameterizedTest
  @EnumSource
  void theSdkResumesASearchThatStalled(Transport transport) {
    start(transport);
    Fixtures.fill(server, 8000, 1000);
    List<String> terms = new ArrayList<>();

    try (PrefixClient client =
            PrefixClient.builder(server.channel()).timeout(Fixtures.PATIENCE).build();
        var all = client.defaultIndex().search("")) {
      eventually(() -> assertThat(probe.closings).isNotEmpty());
      eventually(() -> assertThat(probe.open).hasValue(0));
      assertStatus(probe.closings.get(0), Code.RESOURCE_EXHAUSTED, FLAG);
      all.forEach(entry -> terms.add(entry.term()));
    }

    assertThat(terms).hasSize(8000).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void aFinishedAnswerThatIsNeverReadIsFreedToo() {
    start(Transport.NETTY);
    Fixtures.fill(server, 60, 65536);

    var call = AnyCall.start(server, suggest("").setLimit(60));

    eventually(() -> assertThat(probe.closings).containsExactly(Status.OK));
    eventually(() -> assertThat(probe.open).hasValue(0));
    assertThat(call.status().isOk()).isFalse();
  }

  @Test
  void anAutocompleteThatIsNotReadIsEnded() {
    start(Transport.NETTY);
    Fixtures.fill(server, 10, 65536);
    var call = TestCall.open(server, PrefixSearchServiceGrpc.getAutocompleteMethod());

    for (int i = 0; i < 20; i++) {
      call.send(AutocompleteRequest.newBuilder().setQuery(suggest("")).build());
    }

    eventually(() -> assertThat(probe.closings).hasSize(1));
    eventually(() -> assertThat(probe.open).hasValue(0));
    assertStatus(probe.closings.get(0), Code.RESOURCE_EXHAUSTED, FLAG);
  }

  @Test
  void aClientThatStopsSendingIsToldWhy() {
    start(Transport.NETTY);
    var unary = TestCall.open(server, PrefixSearchServiceGrpc.getGetMethod()).request(1);
    var load = TestCall.open(server, PrefixSearchServiceGrpc.getLoadMethod());
    load.send(LoadRequest.newBuilder().addEntries(entry("a", 1)).build());

    assertStatus(load.status(), Code.RESOURCE_EXHAUSTED, FLAG);
    assertStatus(unary.status(), Code.RESOURCE_EXHAUSTED, FLAG);
    eventually(() -> assertThat(log.openLoaders).hasValue(0));
    assertThat(log.catalog().revision()).isZero();
  }

  @Test
  void aWaitForARevisionWithoutADeadlineEnds() {
    start(Transport.IN_PROCESS);
    var never = suggest("").setMinRevision(5);
    var stream = TestCall.open(server, PrefixSearchServiceGrpc.getAutocompleteMethod());

    stream.send(AutocompleteRequest.newBuilder().setQuery(never).build());

    assertThat(stream.next().getError().getCode()).isEqualTo(Code.DEADLINE_EXCEEDED.value());
    assertStatus(
        AnyCall.start(server, never).status(),
        Code.DEADLINE_EXCEEDED,
        "min_revision is 5, and the server was still at revision 0");
  }

  @Test
  void idlenessAndTheServersOwnSlownessAreNotStalls() {
    server =
        probe.start(
            Transport.NETTY, log, ServerLimits.DEFAULT.withStallTimeout(TIMEOUT.multipliedBy(3)));
    Fixtures.count(server);
    log.hold();
    var idle = TestCall.open(server, PrefixSearchServiceGrpc.getAutocompleteMethod());
    var watch =
        TestCall.of(server, HealthGrpc.getWatchMethod(), HealthCheckRequest.getDefaultInstance());
    var write = AnyCall.start(server, PutRequest.newBuilder());
    var load = TestCall.open(server, PrefixSearchServiceGrpc.getLoadMethod());
    for (int i = 0; i < 3; i++) {
      load.send(LoadRequest.newBuilder().addEntries(entry("a", 1)).build());
    }

    // Once this later call has timed out, the others have been waiting longer.
    TestCall.open(server, PrefixSearchServiceGrpc.getGetMethod()).rest(Code.RESOURCE_EXHAUSTED);
    load.halfClose();
    log.release();

    assertThat(write.rest(Code.OK)).hasSize(1);
    assertThat(load.rest(Code.OK)).hasSize(1);
    assertThat(idle.halfClose().rest(Code.OK)).isEmpty();
    assertThat(watch.request(2).isOpen()).isTrue();
  }

  private void start(Transport transport) {
    server = probe.start(transport, log, ServerLimits.DEFAULT.withStallTimeout(TIMEOUT));
  }
}
