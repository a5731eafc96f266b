package dev.prefixd.bench.load;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.bench.harness.BenchException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class LoopsTest {
  private static final Call REFUSED =
      () -> CompletableFuture.failedFuture(new IllegalStateException("refused"));

  @Test
  void aStallCountsAgainstEveryCallThatItHeldUp() {
    AtomicInteger sent = new AtomicInteger();
    Histogram latencies =
        OpenLoop.run(
            1000,
            () -> {
              if (sent.getAndIncrement() == 0) {
                sleepUninterruptibly(Duration.ofMillis(100));
              }
              return CompletableFuture.completedFuture(null);
            },
            () -> sent.get() == 20);
    assertThat(latencies.getTotalCount()).isEqualTo(20);
    assertThat(latencies.getMinValue()).isGreaterThan(Duration.ofMillis(75).toNanos());
  }

  @Test
  void aClosedLoopFillsItsDepthAndWaitsForEveryAnswer() {
    CompletableFuture<Void> answer = new CompletableFuture<>();
    AtomicInteger sent = new AtomicInteger();
    Call call =
        () -> {
          if (sent.incrementAndGet() == 64) {
            new Thread(() -> answer.complete(null)).start();
          }
          return answer;
        };
    assertThat(ClosedLoop.perSecond(64, call, Duration.ZERO)).isPositive();
    assertThat(sent).hasValue(64);
    assertThat(answer).isDone();
  }

  @Test
  void errorsAreNotCountedAsAnswers() {
    assertThatThrownBy(() -> ClosedLoop.perSecond(2, REFUSED, Duration.ofHours(1)))
        .isInstanceOf(BenchException.class)
        .hasMessageContaining("refused");
    assertThatThrownBy(() -> OpenLoop.run(1000, REFUSED, () -> false))
        .isInstanceOf(BenchException.class)
        .hasMessageContaining("refused");
  }
}
