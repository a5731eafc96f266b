package dev.prefixd.client;

import static dev.prefixd.client.FakeNode.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.GetServerInfoRequest;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.PutResponse;
import dev.prefixd.v1.SingleWrite;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.WriteResponse;
import dev.prefixd.v1.WriteResult;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** No request that would lose part of its meaning reaches an older server. */
@Timeout(120)
class VersionCheckTest {
  private static final Entry RECORD = Entry.of("Paris").withField("country", "France");
  private static final SuggestQuery NEAR = SuggestQuery.prefix("p").withNear(Near.of(48, 2));

  @RegisterExtension final FakeNode old = new FakeNode();
  @RegisterExtension final FakeNode current = new FakeNode();

  @BeforeEach
  void script() {
    old.version = null;
    for (FakeNode node : List.of(old, current)) {
      node.onWrite =
          (write, out) -> {
            var result =
                WriteResult.newBuilder()
                    .setSequence(write.getSequence())
                    .setPut(PutResponse.getDefaultInstance());
            out.onNext(WriteResponse.newBuilder().addResults(result).build());
          };
    }
  }

  @Test
  void aLoadStopsAtTheFirstBatchThatWouldLoseSomething() {
    List<LoadRequest> sent = new CopyOnWriteArrayList<>();
    List<String> ends = new CopyOnWriteArrayList<>();
    old.onLoad = out -> FakeNode.observer(sent::add, () -> ends.add("completed"));
    var entries =
        IntStream.range(0, 30_000).mapToObj(i -> i == 29_000 ? RECORD : Entry.of("entry " + i));

    assertTooOld(() -> old.index().load(entries));

    old.awaitNoOpenCalls();
    assertThat(sent).flatMap(LoadRequest::getEntriesList).doesNotContain(RECORD.message);
    assertThat(ends).isEmpty();
  }

  @Test
  void aConnectionIsCheckedOnceAndOnlyForNewFeatures() {
    Index index =
        current.own(PrefixClient.builder(current.listen(0)).token(() -> "secret")).defaultIndex();
    index.put("plain", 1);
    index.suggest("p");
    assertThat(current.received(GetServerInfoRequest.class)).isEmpty();

    for (int i = 0; i < 10; i++) {
      index.put(RECORD);
      index.count("", List.of("tenant"));
      index.suggest(NEAR);
    }

    assertThat(current.received(GetServerInfoRequest.class)).hasSize(1);
    assertThat(current.received(AutocompleteRequest.class))
        .anyMatch(sent -> sent.getQuery().hasNear());
  }

  @Test
  void ofMixedNodesTheOlderGetsOnlyWhatItUnderstands() {
    String both = old.listen(0) + "," + current.listen(0);
    Index index = old.own(PrefixClient.builder(both).timeout(Duration.ofMinutes(1))).defaultIndex();

    eventually(
        () -> {
          List<CompletableFuture<?>> calls = new CopyOnWriteArrayList<>();
          for (int i = 0; i < 50; i++) {
            calls.add(index.putAsync("plain", i));
            calls.add(index.putAsync(RECORD));
            calls.add(index.countAsync("", List.of("tenant")));
            calls.add(index.suggestAsync(NEAR));
          }
          assertThat(calls)
              .map(
                  call ->
                      call.handle(
                              (ok, e) ->
                                  e == null ? Status.Code.OK : PrefixException.from(e).code())
                          .join())
              .containsOnly(Status.Code.OK, Status.Code.UNIMPLEMENTED);
          assertThat(entriesPut(current)).contains(RECORD.message);
          assertThat(entriesPut(old)).isNotEmpty();
        });

    assertThat(entriesPut(old)).doesNotContain(RECORD.message);
    assertThat(old.received(CountRequest.class)).isEmpty();
    assertThat(old.received(SuggestRequest.class)).isEmpty();
    assertThat(old.received(AutocompleteRequest.class)).isEmpty();
  }

  @Test
  void aServerThatComesBackAsAnotherReleaseIsCheckedAgain() throws Exception {
    String address = current.listen(0);
    int port = Integer.parseInt(address.substring(address.indexOf(':') + 1));
    ManagedChannel channel =
        Grpc.newChannelBuilder(address, InsecureChannelCredentials.create()).build();
    try {
      List<Index> clients =
          List.of(PrefixClient.builder(address), PrefixClient.builder(channel)).stream()
              .map(builder -> old.own(builder.timeout(Duration.ofMinutes(1))).defaultIndex())
              .toList();
      clients.forEach(index -> index.put(RECORD));

      current.kill();
      old.listen(port);
      clients.forEach(index -> assertTooOld(() -> index.put(RECORD)));
      assertThat(entriesPut(old)).isEmpty();

      old.kill();
      current.listen(port);
      clients.forEach(index -> index.put(RECORD));
      assertThat(entriesPut(current)).hasSize(4);
    } finally {
      channel.shutdownNow();
    }
  }

  private static List<dev.prefixd.v1.Entry> entriesPut(FakeNode node) {
    return Stream.concat(
            node.received(PutRequest.class).stream(),
            node.received(SingleWrite.class).stream().map(SingleWrite::getPut))
        .flatMap(put -> put.getEntriesList().stream())
        .toList();
  }

  private static void assertTooOld(ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            PrefixException.class, e -> assertThat(e.code()).isEqualTo(Status.Code.UNIMPLEMENTED))
        .hasMessage("the server is too old for fields or locations; upgrade it");
  }
}
