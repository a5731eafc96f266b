package dev.prefixd.server.cluster.write;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PauseDetectorTest {
  @Test
  void onlyALongPauseCountsAndOnlyJustAfterIt() {
    PauseDetector watch = new PauseDetector(0);

    assertThat(
            IntStream.of(0, 1, 25, 50, 75, 140, 141, 142, 143, 160, 200)
                .filter(second -> watch.hasJustWoken(SECONDS.toNanos(second))))
        .containsExactly(140, 141, 142, 200);
  }
}
