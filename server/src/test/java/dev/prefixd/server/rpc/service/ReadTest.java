package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.rpc.Fixtures.assertFails;
import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static dev.prefixd.server.rpc.Fixtures.entries;
import static dev.prefixd.server.rpc.Fixtures.eventually;
import static dev.prefixd.server.rpc.Fixtures.suggest;
import static dev.prefixd.server.rpc.Fixtures.terms;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Message;
import dev.prefixd.server.rpc.AnyCall;
import dev.prefixd.server.rpc.Fixtures;
import dev.prefixd.server.rpc.Probe;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.backend.CostClass;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.ListIndexesRequest;
import dev.prefixd.v1.SuggestRequest;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.Status.Code;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** How reads wait for revisions and workers, and how they stop. */
class ReadTest {
  private final Probe probe = new Probe();

  @AutoClose
  private final TestServer server =
      probe.start(
          Transport.NETTY,
          ServerLimits.DEFAULT.with(Limit.WAITING_READS, 9).with(Limit.QUEUED_QUERIES, 2));

  private final List<String> threads = new CopyOnWriteArrayList<>();

  @Test
  void aQueryMovesToACostlierClassOnlyWhenItOutlastsABudget() {
    String here = Thread.currentThread().getName();

    assertThat(threadsOf(CostClass.INLINE.budget())).containsExactly(here);
    assertThat(threadsOf(CostClass.INLINE.budget() + 1)).containsExactly(here, "prefixd-moderate");
    assertThat(threadsOf(CostClass.MODERATE.budget() + 1))
        .containsExactly(here, "prefixd-moderate", "prefixd-costly");
  }

  @Test
  void anEndlessQueryHoldsUpNothingAndStopsWhenCancelled() {
    Context.CancellableContext call = Context.ROOT.withCancellation();
    CompletableFuture<Status> endless = run(call, Long.MAX_VALUE);
    eventually(() -> assertThat(threads).contains("prefixd-costly"));

    server.put(entries("a"));
    assertThat(terms(server.data().suggest(suggest("a").setLimit(1000).build()))).hasSize(1);
    assertThat(endless).isNotDone();

    call.cancel(null);
    assertThat(endless.join().getCode()).isEqualTo(Code.CANCELLED);
  }

  @Test
  void aRealCostlyQueryLeavesTheTransportAndEndsAtItsDeadline() {
    Fixtures.fill(server, 70_000, 0);
    SuggestRequest scan = suggest("").setPattern("*x").build();
    assertThat(terms(server.data().suggest(scan))).isEmpty();
    Runnable release = probe.occupy(CostClass.MODERATE);

    var soon = server.data().withDeadlineAfter(Duration.ofMillis(200));
    assertFails(() -> soon.suggest(scan), Code.DEADLINE_EXCEEDED, "");

    eventually(() -> assertThat(probe.open).hasValue(0));
    eventually(() -> assertThat(probe.queued(CostClass.MODERATE)).isZero());
    release.run();
  }

  @Test
  void pastTheQueueLimitOnlyCostlyQueriesAreRefused() {
    Runnable release = probe.occupy(CostClass.MODERATE);
    var costly = suggest("a").setLimit(1000);
    var queued = List.of(AnyCall.start(server, costly), AnyCall.start(server, costly));
    eventually(() -> assertThat(probe.queued(CostClass.MODERATE)).isEqualTo(2));

    assertStatus(
        AnyCall.start(server, costly).status(), Code.RESOURCE_EXHAUSTED, "--max-queued-queries");
    assertThat(AnyCall.start(server, suggest("a")).rest(Code.OK)).hasSize(1);

    release.run();
    queued.forEach(call -> assertThat(call.rest(Code.OK)).hasSize(1));
    assertThat(AnyCall.start(server, costly).rest(Code.OK)).hasSize(1);
  }

  @Test
  void everyReadWaitsForItsRevisionUpToTheLimit() {
    List<Message.Builder> requests = new ArrayList<>(AnyCall.requestsFor("default"));
    requests.add(ListIndexesRequest.newBuilder());
    requests.removeIf(request -> !AnyCall.set(request, "min_revision", 2L));
    // Once it is connected, a channel sends its calls in order.
    Fixtures.count(server);
    var waiting = requests.stream().map(request -> AnyCall.start(server, request)).toList();

    assertThat(waiting).hasSize(9);
    assertStatus(
        AnyCall.start(server, requests.get(0)).status(),
        Code.RESOURCE_EXHAUSTED,
        "--max-waiting-reads");
    server.put(entries("a"));
    assertThat(Fixtures.count(server)).isEqualTo(1);
    server.put(entries("b"));

    for (var call : waiting) {
      Message response = call.next();
      assertThat(response.getField(response.getDescriptorForType().findFieldByName("revision")))
          .isEqualTo(2L);
    }
  }

  @Test
  void aWaitEndsAtItsDeadlineAndGivesUpItsPlace() {
    var never = CountRequest.newBuilder().setMinRevision(-1);
    for (int i = 0; i < 12; i++) {
      var soon = server.data().withDeadlineAfter(Duration.ofMillis(30));
      assertFails(() -> soon.count(never.build()), Code.DEADLINE_EXCEEDED, "");
      eventually(() -> assertThat(probe.open).hasValue(0));
    }

    var patient = AnyCall.start(server, never.setMinRevision(1));
    server.put(entries("a"));
    assertThat(patient.rest(Code.OK)).hasSize(1);
  }

  @Test
  void anUnexpectedFailureIsInternalAndTellsNothing() {
    Status status =
        run(
                Context.ROOT,
                (catalog, watch) -> {
                  throw new IllegalStateException("a detail for the log alone");
                })
            .join();

    assertThat(status.getCode()).isEqualTo(Code.INTERNAL);
    assertThat(status.getDescription()).doesNotContain("detail");
  }

  private List<String> threadsOf(long checks) {
    threads.clear();
    assertThat(run(Context.ROOT, checks).join()).isEqualTo(Status.OK);
    return threads;
  }

  private CompletableFuture<Status> run(Context call, long checks) {
    return run(
        call,
        (catalog, watch) -> {
          threads.add(Thread.currentThread().getName().replaceAll("^(prefixd.*)-\\d+$", "$1"));
          for (long i = 0; i < checks; i++) {
            watch.check();
          }
          return Status.OK;
        });
  }

  private CompletableFuture<Status> run(Context call, Query<Status> query) {
    CompletableFuture<Status> outcome = new CompletableFuture<>();
    new Read<Status>(probe.backend(), call) {
      @Override
      void succeeded(Status answer) {
        outcome.complete(answer);
      }

      @Override
      void failed(Status status) {
        outcome.complete(status);
      }
    }.start(0, CostClass.INLINE, () -> query);
    return outcome.orTimeout(Fixtures.PATIENCE.toSeconds(), TimeUnit.SECONDS);
  }
}
