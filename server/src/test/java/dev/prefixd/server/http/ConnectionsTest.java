package dev.prefixd.server.http;

import static dev.prefixd.server.http.TestGateway.DATA;
import static dev.prefixd.server.http.TestGateway.assertRefused;
import static dev.prefixd.server.http.TestGateway.enveloped;
import static dev.prefixd.server.http.TestGateway.ok;
import static dev.prefixd.server.http.TestGateway.postHead;
import static dev.prefixd.server.http.TestGateway.rest;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prefixd.server.rpc.backend.ServerLimits;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Duration;
import java.util.Base64;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Clients that are slow, greedy or broken. */
@Timeout(120)
class ConnectionsTest {
  private static final String JSON = "application/json";
  private static final String PUT_ONE = "{\"entries\":[{\"term\":\"a\"}]}";
  private static final String HEALTH = "GET /healthz HTTP/1.1\r\nHost: localhost\r\n";
  private static final String CLOSE = "Connection: close\r\n\r\n";
  private static final String SEARCH_ALL =
      postHead(DATA + "Search", "application/connect+json", 7).replace("\r\n\r\n", "\r\n" + CLOSE)
          + enveloped("{}");
  private static final ServerLimits IMPATIENT =
      ServerLimits.DEFAULT.withStallTimeout(Duration.ofSeconds(1));

  /** Far more than the buffers of a socket hold. Each is a batch of its own. */
  private static final int LARGE_ENTRIES = 400;

  private final CallCounter calls = new CallCounter();
  private TestGateway gateway;

  private void start(ServerLimits limits) throws IOException {
    gateway =
        new TestGateway(options -> options.limits(limits).extend(rpc -> rpc.intercept(calls)));
  }

  @AfterEach
  void stop() throws IOException {
    try {
      await().atMost(Duration.ofMinutes(1)).until(() -> calls.open.get() == 0);
    } finally {
      gateway.close();
    }
  }

  @Test
  void pipelinedRequestsAreAnsweredInOrder() throws Exception {
    start(ServerLimits.DEFAULT);
    String put = postHead(DATA + "Put", JSON, PUT_ONE.length()) + PUT_ONE;
    String suggest = "GET /v1/suggest HTTP/1.1\r\nHost: localhost\r\n\r\n";

    String answers = gateway.raw(put + suggest + (HEALTH + "\r\n").repeat(3000) + HEALTH + CLOSE);

    assertThat(answers).containsSubsequence("\"created\":\"1\"", "\"term\":\"a\"", "SERVING");
    assertThat(Pattern.compile("SERVING").matcher(answers).results()).hasSize(3001);
  }

  @Test
  void aBodyOverTheLimitIsRefusedWhetherOrNotItsLengthIsDeclared() throws Exception {
    start(ServerLimits.DEFAULT);
    String atLimit = PUT_ONE + " ".repeat(RequestBody.MAX_BYTES - PUT_ONE.length());
    var chunked =
        HttpRequest.newBuilder(gateway.uri(DATA + "Put"))
            .POST(BodyPublishers.fromPublisher(BodyPublishers.ofString(atLimit + " ")));

    assertRefused(gateway.post(DATA + "Put", atLimit + " "), 413, "resource_exhausted", "4194304");
    assertRefused(
        gateway.send(chunked, "Content-Type", JSON), 413, "resource_exhausted", "4194304");
    assertThat(gateway.count()).isZero();
    ok(gateway.post(DATA + "Put", atLimit));
  }

  @Test
  void unfinishedBodiesShareABudgetThatQueriesDoNotNeed() throws Exception {
    start(ServerLimits.DEFAULT.with(ServerLimits.Limit.ARRIVING_BYTES, 100_000));
    String large = PUT_ONE + " ".repeat(80_000);
    String unfinished = postHead(DATA + "Put", JSON, large.length() + 1) + large;
    try (Socket one = gateway.open(unfinished);
        Socket other = gateway.open(unfinished)) {
      await()
          .until(() -> one.getInputStream().available() + other.getInputStream().available() > 0);

      assertThat(rest(one.getInputStream().available() > 0 ? one : other))
          .startsWith("HTTP/1.1 429")
          .contains("--max-arriving-bytes");
      ok(gateway.post(DATA + "Suggest", "{}"));
    }
    await().until(() -> calls.open.get() == 0);
    ok(gateway.post(DATA + "Put", large));
    ok(gateway.post(DATA + "Put", large));
  }

  @Test
  void whatIsNotHttpOrTooLongIsRefusedAndClosed() throws Exception {
    start(ServerLimits.DEFAULT);
    String tooLong = "a".repeat(40_000);
    String badChunk =
        postHead(DATA + "Put", JSON, 0).replace("Content-Length: 0", "Transfer-Encoding: chunked")
            + "%x\r\n%s\r\nnot a size\r\n".formatted(PUT_ONE.length(), PUT_ONE);

    try (Socket junk = gateway.open("hello there, server\r\n\r\n");
        Socket url = gateway.open("GET /" + tooLong + " HTTP/1.1\r\n\r\n");
        Socket header = gateway.open(HEALTH + "Cookie: " + tooLong + "\r\n\r\n");
        Socket length = gateway.open(HEALTH + "Content-Length: many\r\n\r\n");
        Socket chunk = gateway.open(badChunk)) {
      assertThat(rest(junk)).startsWith("HTTP/1.1 400").contains("not well-formed");
      assertThat(rest(url)).startsWith("HTTP/1.1 414").contains("the URL is over");
      assertThat(rest(header)).startsWith("HTTP/1.1 431").contains("the headers are over");
      assertThat(rest(length)).startsWith("HTTP/1.1 400");
      assertThat(rest(chunk)).startsWith("HTTP/1.1 400");
    }
    assertThat(gateway.count()).isZero();
  }

  @Test
  void aClientThatWaitsForPermissionToSendGetsIt() throws Exception {
    start(ServerLimits.DEFAULT);
    var request =
        HttpRequest.newBuilder(gateway.uri(DATA + "Put"))
            .expectContinue(true)
            .POST(BodyPublishers.ofString(PUT_ONE));

    ok(gateway.send(request, "Content-Type", JSON));
    assertThat(gateway.count()).isOne();
  }

  @Test
  void slowClientsAreClosedAndApplyNothing() throws Exception {
    start(IMPATIENT);
    try (Socket silent = gateway.open("");
        Socket halfHeaders = gateway.open(HEALTH);
        Socket halfBody = gateway.open(postHead(DATA + "Put", JSON, 1000) + PUT_ONE)) {
      assertThat(rest(silent)).isEmpty();
      assertThat(rest(halfHeaders)).isEmpty();
      assertThat(rest(halfBody)).startsWith("HTTP/1.1 429").contains("--stall-timeout");
    }
    assertThat(gateway.count()).isZero();
  }

  @Test
  void aClientThatLeavesEndsItsCall() throws Exception {
    start(ServerLimits.DEFAULT.withStallTimeout(Duration.ofHours(1)));
    try (Socket waiting =
            gateway.open("GET /v1/suggest?min_revision=9 HTTP/1.1\r\nHost: localhost\r\n\r\n");
        Socket halfBody = gateway.open(postHead(DATA + "Put", JSON, 1000) + PUT_ONE)) {
      await().until(() -> calls.open.get() == 2);
    }
    await().until(() -> calls.open.get() == 0);
    assertThat(gateway.count()).isZero();
  }

  @Test
  void aConnectionPastTheLimitHearsWhyButHealthStillPasses() throws Exception {
    start(ServerLimits.DEFAULT.with(ServerLimits.Limit.CONNECTIONS, 1));
    String suggest = "GET /v1/suggest HTTP/1.1\r\nHost: localhost\r\n" + CLOSE;
    try (Socket only = gateway.open(HEALTH + "\r\n")) {
      assertThat(only.getInputStream().read()).isEqualTo('H');

      assertThat(gateway.raw(suggest)).startsWith("HTTP/1.1 429").contains("--max-connections");
      assertThat(gateway.raw(HEALTH + "\r\n")).startsWith("HTTP/1.1 200");
    }
    await().until(() -> gateway.raw(suggest).startsWith("HTTP/1.1 200"));
  }

  @Test
  void aSearchWaitsForItsReaderAndThenGoesOn() throws Exception {
    start(ServerLimits.DEFAULT);
    putLargeEntries();
    try (Socket reader = gateway.open(SEARCH_ALL)) {
      await().until(() -> calls.sent.get() > 0);
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInterval(Duration.ofMillis(300))
          .until(() -> calls.sent.getAndSet(0) == 0);
      assertThat(calls.open).as("calls still under way").hasValue(1);

      String stream = rest(reader);
      assertThat(Pattern.compile("\"term\"").matcher(stream).results()).hasSize(LARGE_ENTRIES);
      assertThat(stream).endsWith("{}\r\n0\r\n\r\n");
    }
  }

  @Test
  void aSearchThatIsNeverReadIsEnded() throws Exception {
    start(ServerLimits.DEFAULT.withStallTimeout(Duration.ofSeconds(2)));
    putLargeEntries();
    try (Socket reader = gateway.open(SEARCH_ALL)) {
      await().until(() -> calls.sent.get() > 0);
      await().atMost(Duration.ofMinutes(1)).until(() -> calls.open.get() == 0);

      assertThat(calls.sent).hasValueLessThan(LARGE_ENTRIES / 2);
      assertThat(rest(reader).endsWith("{}\r\n0\r\n\r\n")).as("ends as a success").isFalse();
    }
  }

  @Test
  void aCallUnderWayAtShutdownHearsThatTheServerStops() throws Exception {
    start(ServerLimits.DEFAULT);
    try (Socket waiting =
        gateway.open("GET /v1/suggest?min_revision=9 HTTP/1.1\r\nHost: localhost\r\n\r\n")) {
      await().until(() -> calls.open.get() == 1);
      gateway.close();

      assertThat(rest(waiting)).startsWith("HTTP/1.1 503").contains("shutting down");
    }
  }

  private void putLargeEntries() throws Exception {
    String payload = Base64.getEncoder().encodeToString(new byte[50_000]);
    for (int from = 0; from < LARGE_ENTRIES; from += 10) {
      String entries =
          IntStream.range(from, from + 10)
              .mapToObj(i -> "{\"term\":\"%d\",\"payload\":\"%s\"}".formatted(i, payload))
              .collect(joining(","));
      ok(gateway.post(DATA + "Put", "{\"entries\":[" + entries + "]}"));
    }
    calls.sent.set(0);
  }

  /** Sees the gRPC calls behind the gateway. */
  private static final class CallCounter implements ServerInterceptor {
    final AtomicInteger open = new AtomicInteger();
    final AtomicInteger sent = new AtomicInteger();

    @Override
    public <Q, A> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
      open.incrementAndGet();
      var counted =
          new SimpleForwardingServerCall<Q, A>(call) {
            @Override
            public void sendMessage(A message) {
              sent.incrementAndGet();
              super.sendMessage(message);
            }
          };
      return new SimpleForwardingServerCallListener<>(next.startCall(counted, headers)) {
        @Override
        public void onCancel() {
          super.onCancel();
          open.decrementAndGet();
        }

        @Override
        public void onComplete() {
          super.onComplete();
          open.decrementAndGet();
        }
      };
    }
  }
}
