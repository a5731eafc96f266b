package dev.prefixd.server.rpc.transport;

import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static dev.prefixd.server.rpc.Fixtures.entries;
import static dev.prefixd.server.rpc.Fixtures.entry;
import static dev.prefixd.server.rpc.Fixtures.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.rpc.AnyCall;
import dev.prefixd.server.rpc.Fixtures;
import dev.prefixd.server.rpc.Probe;
import dev.prefixd.server.rpc.SlowLog;
import dev.prefixd.server.rpc.TestCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PutRequest;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The limits on connections, calls and writes. The others are tested with their calls. */
class LimitsTest {
  private final Probe probe = new Probe();
  private final SlowLog log = new SlowLog();
  @AutoClose private TestServer server;

  @Test
  void anyPositiveValueWorks() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ServerLimits.DEFAULT.with(Limit.LOADS, 0))
        .withMessage("--max-loads must be positive, but is 0");
    ServerLimits limits = ServerLimits.DEFAULT;
    for (Limit limit : Limit.values()) {
      limits = limits.with(limit, Long.MAX_VALUE);
    }
    server = probe.start(Transport.NETTY, limits);

    var waiting = AnyCall.start(server, CountRequest.newBuilder().setMinRevision(1));
    server.put(entries("a"));

    assertThat(waiting.rest(Code.OK)).hasSize(1);
  }

  @Test
  void aSurplusConnectionIsToldWhyAndStillAnswersProbes() {
    start(Limit.CONNECTIONS, 1);
    Fixtures.count(server);

    // A surplus connection is closed after a few seconds, which a slow machine may take.
    eventually(
        () -> {
          ManagedChannel surplus = server.newChannel();
          assertStatus(countOn(surplus), Code.RESOURCE_EXHAUSTED, "--max-connections");
          assertThat(
                  HealthGrpc.newBlockingStub(surplus)
                      .check(HealthCheckRequest.getDefaultInstance())
                      .getStatus())
              .isEqualTo(ServingStatus.SERVING);
        });
    assertThat(countOn(server.channel()).getCode()).isEqualTo(Code.OK);

    server.channel().shutdownNow();
    eventually(() -> assertThat(countOn(server.newChannel()).getCode()).isEqualTo(Code.OK));
  }

  @Test
  void surplusConnectionsAreClosedEvenIfTheyNeverSpeak() throws IOException {
    start(Limit.CONNECTIONS, 1);
    Fixtures.count(server);
    InetSocketAddress address = server.server().address();
    List<Socket> sockets = new ArrayList<>();
    for (int i = 0; i <= ConnectionLimiter.MAX_SURPLUS; i++) {
      sockets.add(new Socket(address.getAddress(), address.getPort()));
    }

    try (Socket last = sockets.remove(ConnectionLimiter.MAX_SURPLUS)) {
      last.setSoTimeout((int) Fixtures.PATIENCE.toMillis());
      assertThat(last.getInputStream().readAllBytes()).hasSizeLessThan(1000);
    } finally {
      for (Socket socket : sockets) {
        socket.close();
      }
    }
    assertThat(Fixtures.count(server)).isZero();
  }

  @Test
  void callsAreCountedForEachConnection() {
    start(Limit.STREAMS_PER_CONNECTION, 2);
    var method = PrefixSearchServiceGrpc.getAutocompleteMethod();
    var first = TestCall.open(server, method);
    TestCall.open(server, method);
    eventually(() -> assertThat(probe.open).hasValue(2));

    assertStatus(
        countOn(server.channel()), Code.RESOURCE_EXHAUSTED, "--max-streams-per-connection");
    assertThat(countOn(server.newChannel()).getCode()).isEqualTo(Code.OK);

    first.cancel();
    assertThat(countOn(server.channel()).getCode()).isEqualTo(Code.OK);
  }

  @Test
  void writesPastTheCountAreRefusedWhileReadsGoOn() {
    start(Limit.QUEUED_WRITES, 2);

    assertRefusedBehind(List.of(put(1), put(1)), "--max-queued-writes");
  }

  @Test
  void writesPastTheBytesAreRefusedButOneAloneAlwaysFits() {
    start(Limit.QUEUED_WRITE_BYTES, 1000);

    assertRefusedBehind(List.of(put(100)), "--max-queued-write-bytes");
  }

  @Test
  void aWriteLargerThanTheLimitGetsInBehindASmallOne() {
    start(Limit.QUEUED_WRITE_BYTES, 1000);

    assertRefusedBehind(List.of(put(1), put(100)), "--max-queued-write-bytes");
  }

  @Test
  void tagsAndAliasesCountAsTheObjectsThatTheyAre() {
    start(Limit.QUEUED_WRITE_BYTES, 5000);
    List<String> many = Collections.nCopies(64, "t");
    var tagged = entry("a", 1).toBuilder().addAllTags(many).addAllAliases(many);

    assertRefusedBehind(
        List.of(PutRequest.newBuilder().addEntries(tagged)), "--max-queued-write-bytes");
  }

  @Test
  void aRejectedWriteGivesUpItsPlace() {
    start(Limit.QUEUED_WRITES, 1);

    assertStatus(AnyCall.start(server, put(1).setIndex("absent")).status(), Code.NOT_FOUND, "");
    assertThat(AnyCall.start(server, put(1)).rest(Code.OK)).hasSize(1);
  }

  @Test
  void aFullLedgerRefusesOnlyWritesThatCarryAnId() {
    start(Limit.LOADS, 1);
    // The answers differ but share one payload, so the first half of the ledger takes no heap.
    var payload = ByteString.copyFrom(new byte[1 << 20]);
    var change = new Change.Increment("default", new EntryKey("a", ""), 0);
    var ledger = log.catalog().requests();
    AtomicInteger ids = new AtomicInteger();

    // The ledger counts as full only just after a write, which a slow machine may miss.
    eventually(
        () -> {
          do {
            String id = "id" + ids.incrementAndGet();
            var entry = new Entry("a", "", 0, payload, List.of(id), List.of());
            ledger.record(
                new Write(change, id, System.currentTimeMillis()), new Outcome(1, 0, 0, entry));
          } while (!ledger.isFull(System.currentTimeMillis()));
          assertStatus(
              AnyCall.start(server, put(1).setRequestId("new")).status(),
              Code.RESOURCE_EXHAUSTED,
              "request ids");
        });
    assertThat(AnyCall.start(server, put(1)).rest(Code.OK)).hasSize(1);
  }

  private void assertRefusedBehind(List<PutRequest.Builder> writes, String flag) {
    log.hold();
    var queued =
        writes.stream()
            .map(
                write -> {
                  int before = log.appended.get();
                  var call = AnyCall.start(server, write);
                  eventually(() -> assertThat(log.appended).hasValue(before + 1));
                  return call;
                })
            .toList();

    assertStatus(AnyCall.start(server, put(1)).status(), Code.RESOURCE_EXHAUSTED, flag);
    assertThat(Fixtures.count(server)).isZero();

    log.release();
    queued.forEach(call -> assertThat(call.rest(Code.OK)).hasSize(1));
    assertThat(log.appended).hasValue(writes.size());
    assertThat(AnyCall.start(server, put(1)).rest(Code.OK)).hasSize(1);
  }

  private void start(Limit limit, long value) {
    server = probe.start(Transport.NETTY, log, ServerLimits.DEFAULT.with(limit, value));
  }

  private static PutRequest.Builder put(int entries) {
    return PutRequest.newBuilder().addAllEntries(Collections.nCopies(entries, entry("a", 1)));
  }

  private static Status countOn(Channel channel) {
    return new TestCall<>(channel, PrefixSearchServiceGrpc.getCountMethod(), CallOptions.DEFAULT)
        .send(CountRequest.getDefaultInstance())
        .halfClose()
        .status();
  }
}
