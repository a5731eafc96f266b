package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.rpc.Fixtures.entries;
import static dev.prefixd.server.rpc.Fixtures.entry;
import static dev.prefixd.server.rpc.Fixtures.eventually;
import static dev.prefixd.server.rpc.Fixtures.numbered;
import static dev.prefixd.server.rpc.Fixtures.search;
import static dev.prefixd.server.rpc.Fixtures.terms;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.rpc.Fixtures;
import dev.prefixd.server.rpc.Probe;
import dev.prefixd.server.rpc.TestCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.backend.CostClass;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.v1.CompactRequest;
import dev.prefixd.v1.DeletePrefixRequest;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.EntryKey;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import io.grpc.CallOptions;
import io.grpc.Status.Code;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SearchStreamTest {
  /** About 8 MB, which is far more than any window or buffer holds. */
  private static final int MANY = 8000;

  private static final int PAYLOAD_BYTES = 1000;

  private final Probe probe = new Probe();
  @AutoClose private TestServer server;

  @Test
  void honoursEveryOption() {
    start(Transport.IN_PROCESS, 0, 0);
    server.put(entries("b", "ab", "a", "abc", "ac"));
    server.put(entry("ad", 0).toBuilder().addTags("x").build());

    assertThat(found(search("A"))).containsExactly("a", "ab", "abc", "ac", "ad");
    assertThat(found(search("ab").setWhole(true))).containsExactly("ab");
    assertThat(found(search("").setPattern("a?"))).containsExactly("ab", "ac", "ad");
    assertThat(found(search("a").setStartAt("abc").setLimit(2))).containsExactly("abc", "ac");
    assertThat(found(search("a").setStartAt("ab").setDescending(true))).containsExactly("ab", "a");
    assertThat(found(search("").addTags("x"))).containsExactly("ad");
    assertThat(found(search("").addAnyTags("x").addAnyTags("y"))).containsExactly("ad");
  }

  @Test
  void findingNothingSendsOneResponseThatKeepsTheCursor() {
    start(Transport.IN_PROCESS, 3, 0);
    SearchResponse all = open(search("")).next();

    assertThat(open(search("").setCursor(all.getCursor())).rest(Code.OK))
        .containsExactly(all.toBuilder().clearEntries().build());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyCursorResumesExactlyAfterItsBatch(boolean descending) {
    start(Transport.IN_PROCESS, 1000, 100);
    var request = search("n").setDescending(descending);
    List<SearchResponse> batches = open(request).rest(Code.OK);

    assertThat(batches).hasSizeGreaterThan(3);
    for (int i = 0; i < batches.size(); i++) {
      assertThat(found(request.setCursor(batches.get(i).getCursor())))
          .isEqualTo(flatten(batches.subList(i + 1, batches.size())));
    }
  }

  @Test
  void aCursorResumesOnCurrentDataAndAmongEqualTerms() {
    start(Transport.IN_PROCESS, 0, 0);
    var same = entry("same", 0).toBuilder();
    server.put(same.setId("1").build(), same.setId("2").build());
    String cursor = open(search("").setLimit(1)).next().getCursor();
    server
        .data()
        .delete(
            DeleteRequest.newBuilder()
                .addKeys(EntryKey.newBuilder().setTerm("same").setId("1"))
                .build());
    server.put(entries("earlier", "then"));

    assertThat(open(search("").setCursor(cursor)).next().getEntriesList())
        .containsExactly(same.setId("2").build(), entry("then", 0));
  }

  @Test
  void batchesAreSizedByBytesAndNeverEmpty() {
    start(Transport.IN_PROCESS, 4, 65536);
    assertThat(open(search("")).rest(Code.OK))
        .extracting(SearchResponse::getEntriesCount)
        .containsExactly(1, 1, 1, 1);

    Fixtures.fill(server, 1000, 100);
    List<SearchResponse> batches = open(search("").setLimit(900)).rest(Code.OK);
    assertThat(flatten(batches)).hasSize(900);
    assertThat(batches.get(0).getSerializedSize()).isLessThan(5000);
    assertThat(batches.get(1).getSerializedSize())
        .isBetween(SearchStream.BATCH_BYTES, SearchStream.BATCH_BYTES + 200);
  }

  /**
   * Gaps that outlast each cost class's budget kill the iterator, with and without entries in hand.
   */
  @Test
  void sparseMatchesArriveWithNoGapOrRepeat() {
    start(Transport.IN_PROCESS, 300_000, 0);
    List<String> marked =
        IntStream.of(0, 1, 2, 6000, 18_000, 18_001, 120_000, 299_000)
            .mapToObj(i -> numbered(i) + "x")
            .toList();
    server.put(entries(marked.toArray(String[]::new)));
    server.indexes().compact(CompactRequest.getDefaultInstance());

    List<SearchResponse> batches = open(search("").setPattern("*x")).rest(Code.OK);

    assertThat(flatten(batches)).isEqualTo(marked);
    assertThat(batches).hasSizeGreaterThan(2).allMatch(batch -> batch.getEntriesCount() > 0);
    assertThat(probe.backend().threads().of(CostClass.MODERATE).getTaskCount()).isPositive();
  }

  @ParameterizedTest
  @EnumSource
  void aStalledReaderBuffersLittleDelaysNoWriterAndSeesOneRevision(Transport transport) {
    start(transport, MANY, PAYLOAD_BYTES);
    var call = open(search(""));
    SearchResponse first = call.next();

    // Over Netty, the client's own window takes one mebibyte.
    assertThat(Probe.settled(probe.sentBytes::get)).isLessThan(MANY * PAYLOAD_BYTES / 2);
    server.data().deletePrefix(DeletePrefixRequest.newBuilder().setAll(true).build());
    server.put(entries(numbered(MANY)));
    server.indexes().compact(CompactRequest.getDefaultInstance());

    List<SearchResponse> batches = new ArrayList<>(List.of(first));
    batches.addAll(call.rest(Code.OK));
    assertThat(batches).extracting(SearchResponse::getRevision).containsOnly(first.getRevision());
    assertThat(flatten(batches))
        .isEqualTo(IntStream.range(0, MANY).mapToObj(Fixtures::numbered).toList());
  }

  @ParameterizedTest
  @EnumSource
  void cancellationEndsTheStream(Transport transport) {
    start(transport, MANY, PAYLOAD_BYTES);
    var call = open(search("n"));
    call.next();

    call.cancel();

    eventually(() -> assertThat(List.copyOf(probe.queries)).containsExactly("Search n CANCELLED"));
    eventually(() -> assertThat(probe.open).hasValue(0));
    assertThat(probe.sentBytes).hasValueLessThan(MANY * PAYLOAD_BYTES / 2);
  }

  @Test
  void aDeadlineEndsAStalledStream() {
    start(Transport.NETTY, MANY, PAYLOAD_BYTES);
    Fixtures.count(server);
    var soon = CallOptions.DEFAULT.withDeadlineAfter(Duration.ofMillis(300));
    var call = new TestCall<>(server.channel(), PrefixSearchServiceGrpc.getSearchMethod(), soon);

    call.send(search("").build()).halfClose();

    eventually(() -> assertThat(call.isOpen()).isFalse());
    eventually(() -> assertThat(probe.open).hasValue(0));
    assertThat(call.status().getCode()).isEqualTo(Code.DEADLINE_EXCEEDED);
  }

  private void start(Transport transport, int entries, int payloadBytes) {
    server = probe.start(transport, ServerLimits.DEFAULT);
    Fixtures.fill(server, entries, payloadBytes);
  }

  private TestCall<SearchRequest, SearchResponse> open(SearchRequest.Builder request) {
    return TestCall.of(server, PrefixSearchServiceGrpc.getSearchMethod(), request.build());
  }

  private List<String> found(SearchRequest.Builder request) {
    return flatten(open(request).rest(Code.OK));
  }

  private static List<String> flatten(List<SearchResponse> batches) {
    return batches.stream().flatMap(batch -> terms(batch.getEntriesList()).stream()).toList();
  }
}
