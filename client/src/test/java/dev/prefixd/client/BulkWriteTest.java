package dev.prefixd.client;

import static dev.prefixd.client.FakeNode.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.LoadResponse;
import dev.prefixd.v1.PutRequest;
import io.grpc.Status;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(120)
class BulkWriteTest {
  private static final Entry BIG = Entry.of("big").withPayload(new byte[64 << 10]);

  @RegisterExtension final FakeNode node = new FakeNode();
  private final List<LoadRequest> loaded = new CopyOnWriteArrayList<>();
  private final AtomicBoolean committed = new AtomicBoolean();
  private final AtomicInteger pulled = new AtomicInteger();

  private Iterator<Entry> endless() {
    return Stream.generate(this::pull).iterator();
  }

  private Entry pull() {
    pulled.incrementAndGet();
    return BIG;
  }

  private static List<Entry> bigEntries(int count) {
    return IntStream.range(0, count).mapToObj(i -> BIG.withWeight(i)).toList();
  }

  @BeforeEach
  void acceptLoads() {
    node.onLoad =
        out ->
            FakeNode.observer(
                loaded::add,
                () -> {
                  committed.set(true);
                  int count = loaded.stream().mapToInt(LoadRequest::getEntriesCount).sum();
                  FakeNode.reply(
                      out, LoadResponse.newBuilder().setLoaded(count).setRevision(8).build());
                });
  }

  @Test
  void aPutIsSplitOnlyPastFourMebibytesAndKeepsItsOrder() {
    Index index = node.index();
    index.putAll(bigEntries(63));
    assertThat(node.received(PutRequest.class)).hasSize(1);

    assertThat(index.putAllAsync(bigEntries(130)).join().created()).isEqualTo(130);

    List<PutRequest> parts = node.received(PutRequest.class).subList(1, 4);
    assertThat(parts).allMatch(part -> part.getSerializedSize() <= 4 << 20);
    assertThat(parts).extracting(PutRequest::getRequestId).doesNotHaveDuplicates();
    assertThat(parts.stream().flatMap(part -> part.getEntriesList().stream()).map(Entry::new))
        .isEqualTo(bigEntries(130));
  }

  @Test
  void aSplitPutThatFailsSaysHowMuchWasApplied() {
    AtomicInteger parts = new AtomicInteger();
    node.onPut =
        (request, out) -> {
          if (parts.incrementAndGet() == 1) {
            node.acceptPut(request, out);
          } else {
            out.onError(
                Status.INVALID_ARGUMENT.withDescription("entries[2].term is empty").asException());
          }
        };

    assertThatThrownBy(() -> node.index().putAll(bigEntries(130)))
        .isInstanceOf(PrefixException.InvalidArgument.class)
        .hasMessageContainingAll("first 63 of 130 were applied", "entries[2].term");
    assertThat(parts).hasValue(2);
  }

  @Test
  void aLoadSendsItsHeaderThenEveryEntryInOrder() {
    PrefixClient client = node.client();

    assertThat(client.index("words").replaceAll(bigEntries(9)).loaded()).isEqualTo(9);

    assertThat(loaded.get(0))
        .isEqualTo(LoadRequest.newBuilder().setIndex("words").setReplace(true).build());
    assertThat(loaded.stream().flatMap(part -> part.getEntriesList().stream()).map(Entry::new))
        .isEqualTo(bigEntries(9));
    assertThat(client.revision()).isEqualTo(8);
  }

  @Test
  void aSourceThatThrowsAbortsTheLoad() {
    var failure = new IllegalStateException("bad row");
    Iterable<Entry> source =
        () ->
            IntStream.range(0, 20)
                .mapToObj(i -> Optional.of(BIG).filter(entry -> i < 10).orElseThrow(() -> failure))
                .iterator();
    Index index = node.index();

    assertThatThrownBy(() -> index.load(source)).isSameAs(failure);
    assertThatThrownBy(index.loadAsync(source)::join).cause().isSameAs(failure);

    node.awaitNoOpenCalls();
    assertThat(loaded).isNotEmpty();
    assertThat(committed).isFalse();
  }

  @Test
  void theSourceIsReadOnlyAsFastAsTheServerTakesItAndCancellingAborts() {
    node.onLoad =
        out -> {
          out.disableAutoRequest();
          out.request(4);
          return FakeNode.observer(loaded::add, () -> committed.set(true));
        };

    var load = node.index().loadAsync(this::endless);
    // The header and three batches of two have gone, and the fourth batch waits.
    eventually(() -> assertThat(pulled).hasValue(8));
    load.cancel(true);

    node.awaitNoOpenCalls();
    assertThat(pulled).hasValue(8);
    assertThat(committed).isFalse();
  }

  @Test
  void aRefusalStopsTheReadingOfTheSource() {
    node.onLoad =
        out -> FakeNode.observer(header -> out.onError(Status.NOT_FOUND.asException()), () -> {});

    assertThatThrownBy(() -> node.index().load(this::endless))
        .isInstanceOf(PrefixException.NotFound.class);
  }

  @Test
  void aLoadIsRetriedUntilItsStreamOpens() {
    var accept = node.onLoad;
    node.onLoad =
        out -> {
          node.onLoad = accept;
          out.disableAutoRequest();
          out.onError(Status.UNAVAILABLE.asException());
          return FakeNode.observer(message -> {}, () -> {});
        };

    assertThat(node.index().load(bigEntries(3)).loaded()).isEqualTo(3);
  }
}
