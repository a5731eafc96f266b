package dev.prefixd.server.cluster.replica;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class PreparationBudgetTest {
  private final PreparationBudget budget = new PreparationBudget(1000);

  private FutureTask<Boolean> waitingFor(CompletableFuture<Void> ended) {
    FutureTask<Boolean> held = new FutureTask<>(() -> budget.hold(1, ended));
    Thread thread = new Thread(held);
    thread.start();
    await().until(() -> thread.getState() == Thread.State.WAITING);
    return held;
  }

  @Test
  void aWriteWaitsUntilAnEarlierOneEndsOrItDoesItself() throws Exception {
    CompletableFuture<Void> large = new CompletableFuture<>();
    assertThat(budget.hold(1, new CompletableFuture<>())).isTrue();
    assertThat(budget.hold(1 << 20, large)).isTrue();

    CompletableFuture<Void> discarded = new CompletableFuture<>();
    FutureTask<Boolean> first = waitingFor(discarded);
    discarded.complete(null);
    assertThat(first.get()).isFalse();

    FutureTask<Boolean> second = waitingFor(new CompletableFuture<>());
    large.complete(null);
    assertThat(second.get()).isTrue();
  }
}
