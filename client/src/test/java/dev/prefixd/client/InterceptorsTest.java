package dev.prefixd.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.v1.LoadResponse;
import dev.prefixd.v1.SuggestRequest;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an interceptor sees: each call by itself, in the context of whoever made it. */
@Timeout(120)
class InterceptorsTest implements ClientInterceptor {
  private static final Context.Key<String> USER = Context.key("user");

  @RegisterExtension final FakeNode node = new FakeNode();
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  /** Each is the user, the method, and any prefix. */
  private final List<String> seen = new CopyOnWriteArrayList<>();

  @AfterEach
  void stopTimer() {
    timer.shutdownNow();
  }

  @Override
  public <Q, R> ClientCall<Q, R> interceptCall(
      MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
    String call = USER.get() + " " + method.getBareMethodName();
    return new SimpleForwardingClientCall<>(next.newCall(method, options)) {
      @Override
      public void sendMessage(Q message) {
        seen.add(message instanceof SuggestRequest query ? call + " " + query.getPrefix() : call);
        super.sendMessage(message);
      }
    };
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyAttemptOfEveryCallIsItsOwnCallers(boolean onOwnChannel) {
    Set<String> refusedOnce = ConcurrentHashMap.newKeySet();
    var answer = node.onLoneSuggest;
    node.onLoneSuggest =
        (request, out) -> {
          if (refusedOnce.add(request.getPrefix())) {
            out.onError(Status.UNAVAILABLE.asException());
          } else {
            answer.accept(request, out);
          }
        };
    PrefixClient.Builder builder =
        onOwnChannel
            ? PrefixClient.builder(ClientInterceptors.intercept(node.channel(), this))
            : PrefixClient.builder(node.listen(0)).interceptors(this);
    Index index = patient(builder).defaultIndex();
    List<CompletableFuture<?>> calls = new ArrayList<>();
    List<String> expected = new ArrayList<>();

    for (int i = 0; i < 101; i++) {
      String user = "user" + i;
      Context.current()
          .withValue(USER, user)
          .run(() -> calls.addAll(List.of(index.suggestAsync(user), index.putAsync(user, 1))));
      expected.addAll(List.of(user + " Suggest " + user, user + " Suggest " + user, user + " Put"));
    }
    calls.forEach(CompletableFuture::join);

    assertThat(seen).containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void workOnOtherThreadsKeepsTheContext() {
    Index index = patient(PrefixClient.builder(node.listen(0)).interceptors(this)).defaultIndex();
    node.onLoad =
        out ->
            FakeNode.observer(
                batch -> {}, () -> FakeNode.reply(out, LoadResponse.getDefaultInstance()));

    Context.current()
        .withValue(USER, "one")
        .run(() -> index.loadAsync(List.of(Entry.of("a").withField("b", "c"))).join());

    assertThat(seen).containsExactly("one Load", "one GetServerInfo", "one Load");
  }

  @Test
  void readsEndByTheCallersDeadlineAndWritesDoNot() {
    node.onLoneSuggest = (request, out) -> {};
    node.onCount = (request, out) -> {};
    node.onSearch = (request, out) -> {};
    Index index = patient(PrefixClient.builder(node.listen(0)).interceptors(this)).defaultIndex();
    List<Runnable> reads =
        List.of(
            () -> index.suggest("a"),
            () -> index.count("a"),
            () -> index.search("a").forEach(entry -> {}),
            () -> index.page(SearchQuery.prefix("a").withLimit(1)));

    for (Runnable read : reads) {
      assertThatThrownBy(() -> within(50, read))
          .isInstanceOf(PrefixException.DeadlineExceeded.class);
    }
    within(-1, () -> assertThat(index.put("a", 1).created()).isOne());
    node.awaitNoOpenCalls();
  }

  @Test
  void withoutInterceptorsAReadHasOnlyItsOwnTimeout() {
    Index index = patient(PrefixClient.builder(node.channel())).defaultIndex();

    within(-1, () -> assertThat(index.suggest("a")).hasSize(1));
  }

  private PrefixClient patient(PrefixClient.Builder builder) {
    return node.own(builder.timeout(Duration.ofHours(1)).patience(Duration.ofHours(1)));
  }

  private void within(long millis, Runnable call) {
    try (var request =
        Context.current().withDeadline(Deadline.after(millis, TimeUnit.MILLISECONDS), timer)) {
      request.run(call);
    }
  }
}
