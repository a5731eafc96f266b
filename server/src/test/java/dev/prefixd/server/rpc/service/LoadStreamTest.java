package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static dev.prefixd.server.rpc.Fixtures.entries;
import static dev.prefixd.server.rpc.Fixtures.eventually;
import static dev.prefixd.server.rpc.Fixtures.numbered;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.rpc.Fixtures;
import dev.prefixd.server.rpc.Probe;
import dev.prefixd.server.rpc.SlowLog;
import dev.prefixd.server.rpc.TestCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.DeleteIndexRequest;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.LoadResponse;
import dev.prefixd.v1.Matching;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.Status.Code;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LoadStreamTest {
  private final Probe probe = new Probe();
  private final SlowLog log = new SlowLog();

  @AutoClose
  private final TestServer server =
      probe.start(
          Transport.NETTY,
          log,
          ServerLimits.DEFAULT.with(Limit.LOADS, 1).with(Limit.LOAD_BYTES, 5 << 20));

  @Test
  void everythingAppearsAtOnceWhenTheClientCloses() {
    long before = server.put(entries("old"));
    var load = open().send(batch("b", "a").build()).send(batch("c", "a").build());
    eventually(() -> assertThat(probe.received).hasValue(3));

    assertThat(Fixtures.count(server)).isEqualTo(1);
    assertThat(load.halfClose().rest(Code.OK))
        .containsExactly(
            LoadResponse.newBuilder()
                .setLoaded(3)
                .setDuplicates(1)
                .setRevision(before + 1)
                .build());
    assertThat(Fixtures.count(server)).isEqualTo(4);
    assertThat(log.loaderThreads).allMatch(name -> name.startsWith("prefixd-blocking"));
  }

  @Test
  void replaceAndIndexComeFromTheFirstMessageAndMayBeRepeated() {
    server.put(entries("old"));
    var load = open().send(batch().setReplace(true).build());

    load.send(batch("a").build()).send(batch("b").setIndex("default").setReplace(true).build());

    assertThat(load.halfClose().next().getLoaded()).isEqualTo(2);
    assertThat(Fixtures.count(server)).isEqualTo(2);
  }

  @Test
  void aLoadWithoutMessagesLoadsNothing() {
    server.put(entries("old"));

    assertThat(open().halfClose().next().getLoaded()).isZero();
    assertThat(Fixtures.count(server)).isEqualTo(1);
  }

  @Test
  void aBadLaterMessageDiscardsTheWholeLoad() {
    assertDiscarded(batch("c", ""), "entries[3].term is empty");
    assertDiscarded(batch("c").setIndex("other"), "index differs");
    assertDiscarded(batch("c").setReplace(true), "replace is set in a later message");
  }

  @Test
  void aCancelledLoadIsDiscardedAndFreesItsPlace() {
    var load = open().send(batch("a").build());
    eventually(() -> assertThat(log.openLoaders).hasValue(1));
    assertStatus(open().status(), Code.RESOURCE_EXHAUSTED, "1 Loads at once (--max-loads)");

    load.cancel();

    eventually(() -> assertThat(open().halfClose().status().getCode()).isEqualTo(Code.OK));
    assertThat(log.openLoaders).hasValue(0);
    assertThat(Fixtures.count(server)).isZero();
  }

  @Test
  void aSlowDiskHoldsTheClientBackAndNoOneElse() {
    log.hold();
    var load = open();
    for (int i = 0; i < 40; i++) {
      load.send(large(i, 1));
    }
    eventually(() -> assertThat(probe.received).hasValue(2));

    assertThat(Probe.settled(probe.received::get)).isEqualTo(2);
    assertThat(load.isReady()).isFalse();
    assertThat(Fixtures.count(server)).isZero();
    log.release();
    assertThat(load.halfClose().next().getLoaded()).isEqualTo(40);
  }

  @Test
  void aLoadPastItsSizeIsRefused() {
    var load = open().send(large(0, 30)).send(large(30, 30)).send(large(60, 30)).halfClose();

    assertStatus(load.status(), Code.RESOURCE_EXHAUSTED, "--max-load-bytes");
    assertThat(log.openLoaders).hasValue(0);
    assertThat(Fixtures.count(server)).isZero();
  }

  @Test
  void anIndexRecreatedWithOtherOptionsAbortsTheLoad() {
    var create = CreateIndexRequest.newBuilder().setName("x");
    server.indexes().createIndex(create.build());
    var load = open().send(batch("a").setIndex("x").build());
    eventually(() -> assertThat(log.openLoaders).hasValue(1));

    server.indexes().deleteIndex(DeleteIndexRequest.newBuilder().setName("x").build());
    server.indexes().createIndex(create.setMatching(Matching.MATCHING_EXACT).build());

    assertThat(load.halfClose().status().getCode()).isEqualTo(Code.ABORTED);
  }

  private void assertDiscarded(LoadRequest.Builder second, String message) {
    var load = open().send(batch("a", "b").build()).send(second.build()).halfClose();

    assertStatus(load.status(), Code.INVALID_ARGUMENT, message);
    assertThat(log.openLoaders).hasValue(0);
    assertThat(Fixtures.count(server)).isZero();
  }

  private TestCall<LoadRequest, LoadResponse> open() {
    return TestCall.open(server, PrefixSearchServiceGrpc.getLoadMethod());
  }

  private static LoadRequest.Builder batch(String... terms) {
    return LoadRequest.newBuilder().addAllEntries(List.of(entries(terms)));
  }

  private static LoadRequest large(int first, int count) {
    var message = LoadRequest.newBuilder();
    for (int i = first; i < first + count; i++) {
      message
          .addEntriesBuilder()
          .setTerm(numbered(i))
          .setPayload(ByteString.copyFrom(new byte[65536]));
    }
    return message.build();
  }
}
