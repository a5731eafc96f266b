package dev.prefixd.client;

import static dev.prefixd.client.FakeNode.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.ListIndexesRequest;
import dev.prefixd.v1.PutRequest;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class RetryTest {
  @RegisterExtension final FakeNode node = new FakeNode();

  @Test
  void attemptsOfOneWriteShareAnIdThatNoOtherWriteHas() {
    var failures = new ArrayDeque<>(List.of(Status.CANCELLED, Status.RESOURCE_EXHAUSTED));
    node.onPut =
        (request, out) -> {
          if (failures.isEmpty()) {
            node.acceptPut(request, out);
          } else {
            out.onError(failures.remove().asException());
          }
        };
    Index index = node.index();

    assertThat(index.put("a", 1).created()).isEqualTo(1);
    index.put("a", 1);

    List<String> ids =
        node.received(PutRequest.class).stream().map(PutRequest::getRequestId).toList();
    assertThat(ids).hasSize(4).doesNotContain("");
    assertThat(ids.subList(0, 3)).containsOnly(ids.get(0)).doesNotContain(ids.get(3));
  }

  @ParameterizedTest
  @CsvSource({
    "INVALID_ARGUMENT, InvalidArgument",
    "NOT_FOUND, NotFound",
    "ALREADY_EXISTS, AlreadyExists",
    "UNAUTHENTICATED, Unauthenticated",
    "PERMISSION_DENIED, PermissionDenied",
    "RESOURCE_EXHAUSTED, ResourceExhausted",
    "INTERNAL, PrefixException"
  })
  void aRefusalIsTypedAndNotRetried(Status.Code code, String type) {
    node.onPut =
        (request, out) -> out.onError(code.toStatus().withDescription("why").asException());

    assertThatThrownBy(() -> node.index().put("a", 1))
        .hasMessage("why")
        .hasStackTraceContaining("RetryTest")
        .isInstanceOfSatisfying(
            PrefixException.class,
            e -> {
              assertThat(e.code()).isEqualTo(code);
              assertThat(e.getClass().getSimpleName()).isEqualTo(type);
            });
    assertThat(node.received(PutRequest.class)).hasSize(1);
  }

  @Test
  void aLastingOutageIsReportedInTheServersWords() {
    node.onPut =
        (request, out) ->
            out.onError(Status.UNAVAILABLE.withDescription("no leader").asException());
    Index index = node.index();
    index.count("");

    // On a busy machine the time can run out during the first attempt.
    eventually(
        () ->
            assertThatThrownBy(() -> index.withTimeout(Duration.ofMillis(200)).put("a", 1))
                .isInstanceOf(PrefixException.Unavailable.class)
                .hasMessageEndingWith("is unavailable: no leader"));
    assertThat(node.received(PutRequest.class)).hasSizeGreaterThan(1);
  }

  @Test
  void aWriteIsNotRetriedOnceServersMayHaveForgottenItsId() {
    Session session =
        new Session(
            node.channel(),
            null,
            Duration.ofHours(1),
            Duration.ZERO,
            Runnable::run,
            new Revisions(true),
            Session.Interception.NONE);
    session.heardFromServer();

    assertThat(
            Duration.ofNanos(
                new Retries(session, Retries.Kind.WRITE, Duration.ofHours(1), Context.ROOT)
                    .window()))
        .isLessThan(Duration.ofSeconds(60));
    assertThat(
            Duration.ofNanos(
                new Retries(session, Retries.Kind.READ, Duration.ofHours(1), Context.ROOT)
                    .window()))
        .isEqualTo(Duration.ofHours(1));
  }

  @Test
  void aSilentServerRunsIntoTheTimeout() {
    node.onCount = (request, out) -> {};

    assertThatThrownBy(() -> node.index().withTimeout(Duration.ofMillis(50)).count("a"))
        .isExactlyInstanceOf(PrefixException.DeadlineExceeded.class)
        .hasMessageContaining("within 50 ms");
    node.awaitNoOpenCalls();
  }

  @Test
  void cancellingAFutureCancelsItsCall() {
    node.onPut = (request, out) -> {};
    var put = node.index().putAsync("a", 1);
    eventually(() -> assertThat(node.received(PutRequest.class)).hasSize(1));

    put.cancel(true);

    node.awaitNoOpenCalls();
    assertThat(node.received(PutRequest.class)).hasSize(1);
  }

  @Test
  void anInterruptCancelsABlockingCallAndStaysSet() {
    Thread caller = Thread.currentThread();
    node.onPut = (request, out) -> caller.interrupt();

    assertThatThrownBy(() -> node.index().put("a", 1)).hasMessageContaining("interrupted");

    assertThat(Thread.interrupted()).isTrue();
    node.awaitNoOpenCalls();
  }

  @Test
  void closingEndsEveryCallButLeavesTheCallersChannelOpen() {
    node.onPut = (request, out) -> {};
    node.onLoneSuggest = (request, out) -> {};
    Channel channel = node.channel();
    PrefixClient client =
        PrefixClient.builder(channel)
            .timeout(Duration.ofSeconds(Long.MAX_VALUE))
            .patience(Duration.ofHours(1))
            .build();
    var calls =
        List.of(client.defaultIndex().putAsync("a", 1), client.defaultIndex().suggestAsync("a"));
    eventually(() -> assertThat(node.openCalls).hasValue(2));

    client.close();

    calls.forEach(
        call -> assertThatThrownBy(call::join).hasRootCauseMessage("the client is closed"));
    assertThatThrownBy(client::listIndexes).hasMessage("the client is closed");
    node.awaitNoOpenCalls();
    assertThat(node.own(PrefixClient.builder(channel)).defaultIndex().count("")).isEqualTo(7);
  }

  @Test
  void aProxysRefusalOfALargeRequestSaysWhatToSet() {
    String asNginxCausesIt = "HTTP status code 413\ninvalid content-type: text/html";
    node.onPut =
        (request, out) ->
            out.onError(Status.UNKNOWN.withDescription(asNginxCausesIt).asException());

    assertThatThrownBy(() -> node.index().put("a", 1))
        .isInstanceOf(PrefixException.ResourceExhausted.class)
        .hasMessageContainingAll("413", "client_max_body_size 0");
    assertThat(node.received(PutRequest.class)).hasSize(1);
  }

  @Test
  void aRejectingExecutorLeavesNoFutureIncomplete() {
    Executor full =
        task -> {
          throw new RejectedExecutionException();
        };
    Index index = node.own(node.builder().callbackExecutor(full)).defaultIndex();

    assertThat(index.countAsync("").join()).isEqualTo(7);
  }

  @Test
  void eachCallCarriesTheCurrentToken() {
    AtomicReference<String> token = new AtomicReference<>("first\n");
    PrefixClient client = node.own(node.builder().token(token::get));

    client.defaultIndex().put("a", 1);
    token.set("second");
    var unused =
        IndexServiceGrpc.newBlockingStub(client.channel())
            .listIndexes(ListIndexesRequest.getDefaultInstance());

    assertThat(node.headers)
        .extracting(
            headers ->
                headers.get(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER)))
        .containsExactly("Bearer first", "Bearer second");
    token.set("se cret");
    assertThatThrownBy(client::listIndexes)
        .isInstanceOf(PrefixException.Unauthenticated.class)
        .hasMessageNotContaining("cret");
  }
}
