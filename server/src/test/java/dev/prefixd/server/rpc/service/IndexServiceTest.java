package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.rpc.Fixtures.assertFails;
import static dev.prefixd.server.rpc.Fixtures.entries;
import static dev.prefixd.server.rpc.Fixtures.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.prefixd.server.rpc.SlowLog;
import dev.prefixd.server.rpc.TestCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.v1.CompactRequest;
import dev.prefixd.v1.CompactResponse;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.CreateIndexResponse;
import dev.prefixd.v1.DeleteIndexRequest;
import dev.prefixd.v1.GetIndexRequest;
import dev.prefixd.v1.IndexInfo;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.Infix;
import dev.prefixd.v1.ListIndexesRequest;
import dev.prefixd.v1.ListIndexesResponse;
import dev.prefixd.v1.Matching;
import io.grpc.Status.Code;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class IndexServiceTest {
  private final SlowLog log = new SlowLog();

  @AutoClose
  private final TestServer server =
      new TestServer(
          Transport.IN_PROCESS,
          log,
          builder -> builder.limits(ServerLimits.DEFAULT.with(Limit.INDEXES, 3)));

  private final IndexServiceGrpc.IndexServiceBlockingStub indexes = server.indexes();

  @Test
  void anIndexIsCreatedListedAndDeleted() {
    CreateIndexResponse created =
        indexes.createIndex(
            create("codes")
                .setMatching(Matching.MATCHING_EXACT)
                .setInfix(Infix.INFIX_WORDS)
                .build());
    IndexInfo codes = created.getIndex();
    ListIndexesResponse listed = indexes.listIndexes(ListIndexesRequest.getDefaultInstance());

    assertThat(indexes.getIndex(get("codes")).getIndex()).isEqualTo(codes);
    assertThat(listed.getRevision()).isEqualTo(created.getRevision());
    assertThat(listed.getIndexesList())
        .extracting(IndexInfo::getName, IndexInfo::getMatching, IndexInfo::getInfix)
        .containsExactly(
            tuple("codes", Matching.MATCHING_EXACT, Infix.INFIX_WORDS),
            tuple("default", Matching.MATCHING_FOLDED, Infix.INFIX_NONE));

    assertThat(indexes.deleteIndex(delete("codes")).getRevision())
        .isGreaterThan(created.getRevision());
    assertFails(() -> indexes.getIndex(get("codes")), Code.NOT_FOUND, "\"codes\"");
  }

  @Test
  void compactPacksThePendingChanges() {
    long revision = server.put(entries("a", "b"));
    IndexInfo before = indexes.getIndex(get("")).getIndex();

    CompactResponse after = indexes.compact(CompactRequest.getDefaultInstance());

    assertThat(before.getPendingChanges()).isEqualTo(2);
    assertThat(after.getIndex().getPendingChanges()).isZero();
    assertThat(after.getIndex().getEntryCount()).isEqualTo(2);
    assertThat(after.getIndex().getSizeBytes()).isPositive();
    assertThat(after.getRevision()).isEqualTo(revision);
  }

  @Test
  void mistakesGetTheirStatuses() {
    assertFails(() -> indexes.createIndex(create("").build()), Code.ALREADY_EXISTS, "default");
    assertFails(
        () -> indexes.createIndex(create("No").build()), Code.INVALID_ARGUMENT, "name must match");
    assertFails(
        () -> indexes.createIndex(create("a").setMatchingValue(9).build()),
        Code.INVALID_ARGUMENT,
        "matching has the unknown value 9");
    assertFails(
        () -> indexes.createIndex(create("a").setInfixValue(-1).build()),
        Code.INVALID_ARGUMENT,
        "infix has the unknown value -1");
    assertFails(() -> indexes.deleteIndex(delete("")), Code.INVALID_ARGUMENT, "default");
    assertFails(() -> indexes.deleteIndex(delete("absent")), Code.NOT_FOUND, "absent");
    assertFails(
        () -> indexes.compact(CompactRequest.newBuilder().setName("absent").build()),
        Code.NOT_FOUND,
        "absent");
  }

  @Test
  void theLimitOnIndexesRefusesOnlyNewNames() {
    indexes.createIndex(create("a").build());
    CreateIndexRequest last = create("b").setRequestId("once").build();
    CreateIndexResponse first = indexes.createIndex(last);

    assertFails(
        () -> indexes.createIndex(create("c").build()),
        Code.RESOURCE_EXHAUSTED,
        "3 indexes (--max-indexes)");
    assertThat(indexes.createIndex(last)).isEqualTo(first);
    assertFails(() -> indexes.createIndex(create("a").build()), Code.ALREADY_EXISTS, "\"a\"");

    indexes.deleteIndex(delete("a"));
    assertThat(indexes.createIndex(create("c").build()).getIndex().getName()).isEqualTo("c");
  }

  @Test
  void creationsStillInTheLogCountTowardsTheLimit() {
    log.hold();
    var method = IndexServiceGrpc.getCreateIndexMethod();
    var one = TestCall.of(server, method, create("a").build());
    var two = TestCall.of(server, method, create("b").build());
    eventually(() -> assertThat(log.appended).hasValue(2));

    assertFails(
        () -> indexes.createIndex(create("c").build()), Code.RESOURCE_EXHAUSTED, "--max-indexes");

    log.release();
    assertThat(one.rest(Code.OK)).hasSize(1);
    assertThat(two.rest(Code.OK)).hasSize(1);
  }

  private static CreateIndexRequest.Builder create(String name) {
    return CreateIndexRequest.newBuilder().setName(name);
  }

  private static GetIndexRequest get(String name) {
    return GetIndexRequest.newBuilder().setName(name).build();
  }

  private static DeleteIndexRequest delete(String name) {
    return DeleteIndexRequest.newBuilder().setName(name).build();
  }
}
