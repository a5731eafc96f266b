package dev.prefixd.client;

import static dev.prefixd.client.FakeNode.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(120)
class SearchTest {
  private static final int BATCH = 10;

  @RegisterExtension final FakeNode node = new FakeNode();
  private final AtomicInteger sent = new AtomicInteger();

  /**
   * Serves the numbers below a total under flow control, and breaks each stream after some batches.
   */
  private void serve(int total, int batchesPerStream, Status breakage) {
    node.onSearch =
        (request, out) -> {
          int start = request.getCursor().isEmpty() ? 0 : Integer.parseInt(request.getCursor());
          int end = request.getLimit() == 0 ? total : Math.min(total, start + request.getLimit());
          AtomicInteger next = new AtomicInteger(start);
          AtomicBoolean over = new AtomicBoolean();
          out.setOnReadyHandler(
              () -> {
                while (out.isReady() && !over.get()) {
                  if ((next.get() - start) / BATCH == batchesPerStream) {
                    over.set(true);
                    out.onError(breakage.asException());
                  } else if (next.get() == end) {
                    over.set(true);
                    out.onCompleted();
                  } else {
                    int from = next.getAndUpdate(at -> Math.min(end, at + BATCH));
                    sent.set(next.get());
                    out.onNext(batch(from, next.get()));
                  }
                }
              });
        };
  }

  private void serve(int total) {
    serve(total, -1, Status.OK);
  }

  private static SearchResponse batch(int from, int to) {
    return SearchResponse.newBuilder()
        .addAllEntries(numbers(from, to).stream().map(entry -> entry.message).toList())
        .setCursor(Integer.toString(to))
        .setRevision(4)
        .build();
  }

  private static List<Entry> numbers(int from, int to) {
    return IntStream.range(from, to).mapToObj(i -> Entry.of(Integer.toString(i))).toList();
  }

  @Test
  void aBrokenSearchResumesWithNoGapOrRepeatAndNeverOnOlderData() {
    Index index = node.index();
    for (Status breakage :
        List.of(Status.UNAVAILABLE, Status.CANCELLED, Status.RESOURCE_EXHAUSTED)) {
      serve(205, 3, breakage);

      assertThat(index.search("")).isEqualTo(numbers(0, 205));
    }
    assertThat(node.received(SearchRequest.class))
        .filteredOn(request -> !request.getCursor().isEmpty())
        .isNotEmpty()
        .allMatch(request -> request.getMinRevision() == 4);
  }

  @Test
  void aResumedSearchKeepsItsLimitEvenIfItBreaksRightAtIt() {
    serve(500, 2, Status.UNAVAILABLE);
    Index index = node.index();

    assertThat(index.search(SearchQuery.prefix("").withLimit(55))).isEqualTo(numbers(0, 55));
    assertThat(index.search(SearchQuery.prefix("").withLimit(40))).isEqualTo(numbers(0, 40));
  }

  @Test
  void pagesFollowEachOtherAcrossBreaks() {
    serve(70, 2, Status.UNAVAILABLE);
    Index index = node.index();
    SearchQuery query = SearchQuery.prefix("").withLimit(45);

    Page first = index.page(query);
    Page second = index.pageAsync(query.withCursor(first.nextCursor().orElseThrow())).join();

    assertThat(first.entries()).isEqualTo(numbers(0, 45));
    assertThat(second.entries()).isEqualTo(numbers(45, 70));
    assertThat(second.nextCursor()).isEmpty();
    assertThatThrownBy(() -> index.page(SearchQuery.prefix("")))
        .hasMessageContaining("needs a limit");
  }

  @Test
  void aRefusalComesFromTheCallItself() {
    serve(100, 0, Status.NOT_FOUND);

    assertThatThrownBy(() -> node.index().search("")).isInstanceOf(PrefixException.NotFound.class);
  }

  @Test
  void aSearchThatFallsSilentFailsInsteadOfEndingEarly() {
    node.onSearch =
        (request, out) -> {
          if (request.getCursor().isEmpty()) {
            out.onNext(batch(0, BATCH));
          }
        };
    Index index = node.index().withTimeout(Duration.ofMillis(100));

    assertThatThrownBy(() -> index.search("").toList())
        .isInstanceOf(PrefixException.DeadlineExceeded.class);
    node.awaitNoOpenCalls();
  }

  @Test
  void aStreamReadsLittleAheadAndClosingItEndsTheCall() {
    serve(Integer.MAX_VALUE);

    try (Stream<Entry> all = node.index().search("")) {
      assertThat(all.limit(25).toList()).isEqualTo(numbers(0, 25));
      eventually(() -> assertThat(sent).hasValue(5 * BATCH));
    }

    node.awaitNoOpenCalls();
    assertThat(sent).hasValue(5 * BATCH);
  }

  @Test
  void aStreamOrSubscriptionThatIsDroppedEndsItsCall() {
    serve(Integer.MAX_VALUE);
    Index index = node.index();

    assertThat(index.search("").findFirst()).contains(Entry.of("0"));
    takeOneAndDrop(index);

    eventually(
        () -> {
          System.gc();
          assertThat(node.openCalls).hasValue(0);
        });
  }

  private static void takeOneAndDrop(Index index) {
    Collector subscriber = new Collector(index.searchAsync(""));
    subscriber.request(1);
    eventually(() -> assertThat(subscriber.entries).hasSize(1));
  }

  @Test
  void aSubscribersDemandHoldsTheServerBack() {
    serve(Integer.MAX_VALUE);
    Collector subscriber = new Collector(node.index().searchAsync(""));

    subscriber.request(25);
    eventually(() -> assertThat(subscriber.entries).hasSizeGreaterThanOrEqualTo(25));
    eventually(() -> assertThat(sent).hasValue(5 * BATCH));
    subscriber.subscription.join().cancel();

    node.awaitNoOpenCalls();
    assertThat(subscriber.entries).isEqualTo(numbers(0, 25));
    assertThat(sent).hasValue(5 * BATCH);
    assertThat(subscriber.end).isNotDone();
  }

  @Test
  void everySubscriberGetsTheWholeSearchAcrossBreaks() {
    serve(95, 4, Status.UNAVAILABLE);
    Flow.Publisher<Entry> search = node.index().searchAsync("");

    for (long demand : new long[] {95, Long.MAX_VALUE}) {
      Collector subscriber = new Collector(search);
      subscriber.request(demand);
      subscriber.request(demand);
      subscriber.end.join();

      assertThat(subscriber.entries).isEqualTo(numbers(0, 95));
    }
  }

  @Test
  void aSubscriberIsToldOfRefusalsAndOfItsOwnMistakes() {
    Index index = node.index();
    serve(100, 0, Status.NOT_FOUND);
    assertThatThrownBy(new Collector(index.searchAsync("")).end::join)
        .hasCauseInstanceOf(PrefixException.NotFound.class);
    assertThatThrownBy(new Collector(index.searchAsync("\ud800")).end::join)
        .hasCauseInstanceOf(PrefixException.InvalidArgument.class);

    serve(Integer.MAX_VALUE);
    Collector mistaken = new Collector(index.searchAsync(""));
    mistaken.request(0);
    assertThatThrownBy(mistaken.end::join).hasCauseInstanceOf(IllegalArgumentException.class);
    node.awaitNoOpenCalls();
  }

  private static final class Collector implements Flow.Subscriber<Entry> {
    final List<Entry> entries = new CopyOnWriteArrayList<>();
    final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
    final CompletableFuture<Void> end = new CompletableFuture<>();

    Collector(Flow.Publisher<Entry> publisher) {
      publisher.subscribe(this);
    }

    void request(long count) {
      subscription.join().request(count);
    }

    @Override
    public void onSubscribe(Flow.Subscription given) {
      subscription.complete(given);
    }

    @Override
    public void onNext(Entry entry) {
      entries.add(entry);
    }

    @Override
    public void onError(Throwable failure) {
      end.completeExceptionally(failure);
    }

    @Override
    public void onComplete() {
      end.complete(null);
    }
  }
}
