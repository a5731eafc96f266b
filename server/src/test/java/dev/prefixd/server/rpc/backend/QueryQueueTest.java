package dev.prefixd.server.rpc.backend;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

@SuppressWarnings("FutureReturnValueIgnored") // The lists below record each query's outcome.
class QueryQueueTest {
  private final ThreadPools threads = new ThreadPools(1);
  private final QueryQueue queue =
      new QueryQueue(ServerLimits.DEFAULT.with(Limit.QUEUED_QUERIES, 4), threads);
  private final CountDownLatch busy = new CountDownLatch(1);
  private final List<String> served = new CopyOnWriteArrayList<>();
  private final List<String> refused = new CopyOnWriteArrayList<>();

  QueryQueueTest() {
    var workers = threads.of(CostClass.COSTLY);
    workers.setCorePoolSize(1);
    workers.setMaximumPoolSize(1);
    workers.execute(() -> Uninterruptibles.awaitUninterruptibly(busy));
  }

  @AfterEach
  void serveAll() throws InterruptedException {
    busy.countDown();
    threads.stop(Duration.ofMinutes(1));
  }

  @Test
  void callersTakeTurns() throws InterruptedException {
    List.of("a1", "a2", "a3", "b1").forEach(this::add);
    serveAll();

    assertThat(served).containsExactly("a1", "b1", "a2", "a3");
  }

  @Test
  void whoeverFillsTheQueueIsTheOneRefused() throws InterruptedException {
    List.of("a1", "a2", "a3", "a4", "a5", "b1", "b2", "b3").forEach(this::add);
    serveAll();

    assertThat(refused).containsExactly("a5", "a4", "a3", "b3");
    assertThat(served).containsExactly("a1", "b1", "a2", "b2");
  }

  @Test
  void aCancelledQueryLeavesNothingBehind() throws InterruptedException {
    add("a1");
    for (int i = 0; i < 100; i++) {
      add("b1").cancel(false);
    }
    assertThat(threads.of(CostClass.COSTLY).getQueue()).hasSize(1);

    List.of("a2", "a3", "a4").forEach(this::add);
    serveAll();
    assertThat(served).containsExactly("a1", "a2", "a3", "a4");
  }

  /** A query's first letter names its caller. */
  private CompletableFuture<Void> add(String query) {
    CompletableFuture<Void> turn = new CompletableFuture<>();
    var unused =
        turn.whenComplete((none, failure) -> (failure == null ? served : refused).add(query));
    queue.add(CostClass.COSTLY, query.charAt(0), turn);
    return turn;
  }
}
