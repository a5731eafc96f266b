package dev.prefixd.server.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DaemonsTest {
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("test"));

  @AfterEach
  void stop() {
    timer.shutdownNow();
  }

  @Test
  void aPeriodicTaskOutlivesItsFailure() throws InterruptedException {
    CountDownLatch runs = new CountDownLatch(2);

    Daemons.repeat(
        timer,
        Duration.ZERO,
        () -> {
          runs.countDown();
          if (runs.getCount() == 1) {
            throw new InternalError("as this test intends");
          }
        });

    assertThat(runs.await(60, TimeUnit.SECONDS)).isTrue();
  }
}
