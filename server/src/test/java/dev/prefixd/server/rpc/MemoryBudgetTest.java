package dev.prefixd.server.rpc;

import static dev.prefixd.server.rpc.Fixtures.assertFails;
import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static dev.prefixd.server.rpc.Fixtures.entry;
import static dev.prefixd.server.rpc.Fixtures.eventually;
import static dev.prefixd.server.rpc.Fixtures.search;
import static dev.prefixd.server.rpc.Fixtures.suggest;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.memory.MemoryBudget;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.Boost;
import dev.prefixd.v1.CompactRequest;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.PutResponse;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.Status.Code;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The budget of a server that believes it has a heap of 30 MiB. */
class MemoryBudgetTest {
  /** About 7 MiB once decoded, of the 10 that writes have. */
  private static final int MANY = 40_000;

  private final SlowLog log = new SlowLog();
  private final TestServer server =
      new TestServer(Transport.NETTY, log, options -> options.heap(30 << 20));
  private final MemoryBudget budget = server.server().memory();

  private final List<ManagedChannel> channels = new ArrayList<>();

  @AfterEach
  void everyLeaseIsReturned() {
    try (server) {
      log.release();
      channels.forEach(ManagedChannel::shutdownNow);
      eventually(
          () ->
              assertThat(budget.writes().used() + budget.queries().used() + budget.encoded().used())
                  .isZero());
    }
  }

  @Test
  void aWriteWaitsForTheMemoryOfOneWhoseCallIsGone() {
    log.hold();
    var first = put(MANY);
    eventually(() -> assertThat(log.appended).hasValue(1));
    first.cancel();
    var second = put(MANY);
    eventually(() -> assertThat(budget.encoded().used()).isPositive());

    var small = put(100);
    eventually(() -> assertThat(log.appended).hasValue(2));
    assertThat(budget.encoded().used()).as("the second, still encoded").isPositive();
    log.release();
    assertStatus(second.status(), Code.OK, "");
    assertStatus(small.status(), Code.OK, "");
  }

  @Test
  void aWriteThatIsCancelledWhileItWaitsIsNeverApplied() {
    log.hold();
    put(MANY);
    eventually(() -> assertThat(log.appended).hasValue(1));
    var waiting = put(MANY);
    eventually(() -> assertThat(budget.encoded().used()).isPositive());
    waiting.cancel();

    eventually(() -> assertThat(budget.encoded().used()).isZero());
    assertThat(log.appended).hasValue(1);
  }

  @Test
  void aLoadOfManyTimesTheShareGoesThrough() {
    var load = TestCall.open(server, PrefixSearchServiceGrpc.getLoadMethod());
    for (int i = 0; i < 5; i++) {
      load.send(
          LoadRequest.newBuilder()
              .addAllEntries(Collections.nCopies(MANY, entry("t" + i, 0)))
              .build());
    }
    assertThat(load.halfClose().next().getLoaded()).isEqualTo(5);
    assertStatus(load.status(), Code.OK, "");
  }

  @Test
  void aWriteThatCouldNeverFitIsToldSo() {
    assertStatus(put(2 * MANY).status(), Code.RESOURCE_EXHAUSTED, "over the 10 MiB");
    assertThat(log.appended).hasValue(0);
  }

  @Test
  void anOverlongListIsNamedWithoutBeingDecodedAndItsStreamLivesOn() {
    var query = suggest("a").addAllBoosts(Collections.nCopies(500_000, Boost.getDefaultInstance()));
    assertFails(
        () -> server.data().suggest(query.build()),
        Code.INVALID_ARGUMENT,
        "boosts has 500000 values; the limit is 16");

    var stream = TestCall.open(server, PrefixSearchServiceGrpc.getAutocompleteMethod());
    var refused =
        stream.send(AutocompleteRequest.newBuilder().setSequence(7).setQuery(query).build()).next();
    assertThat(refused.getSequence()).isEqualTo(7);
    assertThat(refused.getError().getMessage()).startsWith("query.boosts has 500000");
    var longText = AutocompleteRequest.newBuilder().setQuery(suggest("a".repeat(1000)));
    assertThat(stream.send(longText.build()).next().hasResult()).isTrue();
  }

  @Test
  void searchesThatShareTheLiveIndexsMemoryAllFinish() {
    fill();
    List<TestCall<SearchRequest, SearchResponse>> searches = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      searches.add(stalledSearch());
      server.put(entry("click" + i, 1));
    }
    searches.forEach(search -> assertStatus(search.status(), Code.OK, ""));
  }

  @Test
  void theOldestSearchOfAReplacedIndexIsEndedAndCanResume() {
    fill();
    var oldest = stalledSearch();
    compact();
    fill();
    var newer = stalledSearch();
    compact();
    stalledSearch();

    List<SearchResponse> read = oldest.rest(Code.UNAVAILABLE);
    assertStatus(newer.status(), Code.OK, "");
    String cursor = read.get(read.size() - 1).getCursor();
    var resumed =
        TestCall.of(
            server,
            PrefixSearchServiceGrpc.getSearchMethod(),
            search("").setCursor(cursor).build());
    assertThat(1 + read.size() + resumed.rest(Code.OK).size()).isEqualTo(60);
  }

  private TestCall<PutRequest, PutResponse> put(int entries) {
    var request =
        PutRequest.newBuilder().addAllEntries(Collections.nCopies(entries, entry("t", 0)));
    return TestCall.of(server, PrefixSearchServiceGrpc.getPutMethod(), request.build());
  }

  /** Leaves 3.6 MB pending, of the 3.9 that old versions may hold. Each entry fills a batch. */
  private void fill() {
    byte[] payload = new byte[60_000];
    payload[0] = (byte) log.appended.get();
    for (int i = 0; i < 60; i++) {
      server.put(
          Entry.newBuilder().setTerm("t" + i).setPayload(ByteString.copyFrom(payload)).build());
    }
  }

  private void compact() {
    server.indexes().compact(CompactRequest.getDefaultInstance());
  }

  private TestCall<SearchRequest, SearchResponse> stalledSearch() {
    var channel =
        NettyChannelBuilder.forAddress(server.server().address())
            .usePlaintext()
            .flowControlWindow(64 << 10)
            .build();
    channels.add(channel);
    var call =
        new TestCall<>(channel, PrefixSearchServiceGrpc.getSearchMethod(), CallOptions.DEFAULT);
    call.send(search("").build()).halfClose().next();
    return call;
  }
}
