package dev.prefixd.client;

import static dev.prefixd.client.FakeNode.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.PutResponse;
import dev.prefixd.v1.SingleWrite;
import dev.prefixd.v1.WriteError;
import dev.prefixd.v1.WriteRequest;
import dev.prefixd.v1.WriteResponse;
import dev.prefixd.v1.WriteResult;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Which writes share a stream, and what becomes of them when it fails. */
@Timeout(120)
class WriteStreamTest {
  @RegisterExtension final FakeNode node = new FakeNode();
  @RegisterExtension final FakeNode other = new FakeNode();

  @BeforeEach
  void neverAnswerTheHeldWrite() {
    for (FakeNode each : List.of(node, other)) {
      each.onPut =
          (request, out) -> {
            if (!request.getEntries(0).getTerm().equals("held")) {
              each.acceptPut(request, out);
            }
          };
      each.onWrite = (request, out) -> out.onNext(accept(request));
    }
  }

  @Test
  void writesOneAfterAnotherAreCallsOfTheirOwn() {
    Index index = connect(node.listen(0)).defaultIndex();
    for (int i = 0; i < 50; i++) {
      index.put("a", 1);
      index.putAsync("a", 1).join();
    }

    assertThat(node.received(SingleWrite.class)).isEmpty();
  }

  @Test
  void concurrentWritesShareAStreamAndEachHasItsOwnIdAndOutcome() {
    node.onWrite =
        (request, out) ->
            out.onNext(
                request.getPut().getEntries(0).getTerm().equals("t7")
                    ? refuse(request, Status.Code.INVALID_ARGUMENT)
                    : accept(request));
    PrefixClient client = busy(connect(node.listen(0)));

    List<CompletableFuture<PutResult>> puts =
        IntStream.range(0, 10).mapToObj(i -> client.defaultIndex().putAsync("t" + i, i)).toList();

    assertThatThrownBy(puts.get(7)::join).hasCauseInstanceOf(PrefixException.InvalidArgument.class);
    for (int i : List.of(0, 1, 2, 3, 4, 5, 6, 8, 9)) {
      assertThat(puts.get(i).join().revision()).isEqualTo(i);
    }
    assertThat(client.revision()).isEqualTo(9);
    assertThat(streamedIds(node)).hasSize(10).doesNotHaveDuplicates().doesNotContain("");
    assertThat(node.received(PutRequest.class)).hasSize(1);
  }

  @Test
  void writesShareMessagesOnlyWhileManyAreUnansweredAndNoneIsLeftBehind() {
    int count = 1001;
    var all = WriteResponse.newBuilder();
    node.onWrite =
        (write, out) -> {
          if (all.mergeFrom(accept(write)).getResultsCount() == count) {
            out.onNext(all.build());
          }
        };
    Index index = busy(connect(node.listen(0))).defaultIndex();

    List<CompletableFuture<PutResult>> puts =
        IntStream.range(0, count).mapToObj(i -> index.putAsync("t", i)).toList();

    assertThat(puts)
        .map(put -> (int) put.join().revision())
        .isEqualTo(IntStream.range(0, count).boxed().toList());
    List<Integer> sizes =
        node.received(WriteRequest.class).stream().map(WriteRequest::getWritesCount).toList();
    assertThat(sizes.subList(0, 8)).containsOnly(1);
    assertThat(sizes).hasSizeLessThan(count).allMatch(size -> size <= 64);
    assertThat(streamedIds(node)).hasSize(count).doesNotHaveDuplicates();
  }

  @Test
  void aLargeWriteAndOneOnTheCallersChannelStayCalls() {
    busy(connect(node.listen(0))).defaultIndex().put(Entry.of("a").withPayload(new byte[65_536]));
    busy(other.own(PrefixClient.builder(other.channel()))).defaultIndex().put("a", 1);

    assertThat(streamedIds(node)).isEmpty();
    assertThat(streamedIds(other)).isEmpty();
  }

  @Test
  void aWriteIsRepeatedUnderItsIdAfterAnErrorOrABrokenStream() {
    AtomicInteger attempts = new AtomicInteger();
    node.onWrite =
        (request, out) -> {
          switch (attempts.incrementAndGet()) {
            case 1 -> out.onError(Status.UNAVAILABLE.asException());
            case 2 -> out.onNext(refuse(request, Status.Code.UNAVAILABLE));
            default -> out.onNext(accept(request));
          }
        };

    assertThat(busy(connect(node.listen(0))).defaultIndex().put("a", 1).created()).isEqualTo(1);

    assertThat(streamedIds(node)).hasSize(3).containsOnly(streamedIds(node).get(0));
  }

  @Test
  void aRefusedStreamGivesWayToCallsUnderTheSameId() {
    node.onWrite = (request, out) -> out.onError(Status.UNIMPLEMENTED.asException());
    Index index = busy(connect(node.listen(0))).defaultIndex();

    index.put("a", 1);
    index.put("b", 1);

    assertThat(streamedIds(node)).hasSize(1);
    assertThat(node.received(PutRequest.class))
        .map(PutRequest::getRequestId)
        .hasSize(3)
        .containsAll(streamedIds(node));
  }

  @Test
  void anUnansweredWriteTimesOutAndItsStreamIsCancelled() {
    node.onWrite = (request, out) -> {};
    Index index = busy(connect(node.listen(0))).defaultIndex().withTimeout(Duration.ofMillis(50));

    assertThatThrownBy(() -> index.put("a", 1))
        .isInstanceOf(PrefixException.DeadlineExceeded.class);
    eventually(() -> assertThat(node.openCalls).as("the held write alone").hasValue(1));
  }

  @Test
  void theStreamMovesToTheLeader() {
    Index index = busy(connect(node.listen(0) + "," + other.listen(0))).defaultIndex();

    for (FakeNode elected : List.of(node, other, node)) {
      node.leads = node.equals(elected);
      other.leads = other.equals(elected);
      int before = streamedIds(elected).size();
      eventually(
          () -> {
            index.put("a", 1);
            assertThat(streamedIds(elected)).hasSizeGreaterThan(before);
          });
    }

    // Two more streams, which would take the nodes in turn if they did not follow the leader.
    int streams = node.headers.size() + other.headers.size();
    int elsewhere = streamedIds(other).size();
    eventually(
        () -> {
          index.put("a", 1);
          assertThat(node.headers.size() + other.headers.size()).isGreaterThan(streams + 1);
        });
    assertThat(streamedIds(other)).hasSize(elsewhere);
  }

  private PrefixClient connect(String servers) {
    return node.own(
        PrefixClient.builder(servers)
            .timeout(Duration.ofSeconds(60))
            .patience(Duration.ofHours(1)));
  }

  /** Leaves a write under way, so that every later one is concurrent. */
  private PrefixClient busy(PrefixClient client) {
    var unused = client.defaultIndex().putAsync("held", 1);
    eventually(
        () ->
            assertThat(List.of(node, other))
                .anyMatch(each -> !each.received(PutRequest.class).isEmpty()));
    return client;
  }

  private static List<String> streamedIds(FakeNode node) {
    return node.received(SingleWrite.class).stream()
        .map(request -> request.getPut().getRequestId())
        .toList();
  }

  /** Gives the weight back as the revision, so that a test can tell the answers apart. */
  private static WriteResponse accept(SingleWrite request) {
    long weight = (long) request.getPut().getEntries(0).getWeight();
    return WriteResponse.newBuilder()
        .addResults(
            WriteResult.newBuilder()
                .setSequence(request.getSequence())
                .setPut(PutResponse.newBuilder().setCreated(1).setRevision(weight)))
        .build();
  }

  private static WriteResponse refuse(SingleWrite request, Status.Code code) {
    return WriteResponse.newBuilder()
        .addResults(
            WriteResult.newBuilder()
                .setSequence(request.getSequence())
                .setError(WriteError.newBuilder().setCode(code.value()).setMessage("why")))
        .build();
  }
}
