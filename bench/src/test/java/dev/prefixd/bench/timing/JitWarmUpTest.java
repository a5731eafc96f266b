package dev.prefixd.bench.timing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;

/** With a clock that each operation moves on by a second, so that a turn is one operation. */
class JitWarmUpTest {
  private final List<Object> operations = new ArrayList<>();
  private long compilerMillis;

  @Test
  void itEndsAfterThreeQuietRoundsInARow() throws IOException {
    assertThat(warmUp(round -> round < 5 || round == 7 ? 300 : 10)).isTrue();

    assertThat(operations).hasSize(2 * 11).startsWith("ours", "peer", "ours", "peer");
  }

  @Test
  void itGivesUpOnACompilerThatNeverRests() throws IOException {
    assertThat(warmUp(round -> 300)).isFalse();

    assertThat(operations).hasSize(40);
  }

  private boolean warmUp(IntUnaryOperator millisByRound) throws IOException {
    Workload peer =
        () -> {
          compilerMillis += millisByRound.applyAsInt(operations.size() / 2);
          return "peer";
        };
    return new JitWarmUp(
            () -> Duration.ofSeconds(operations.size()).toNanos(),
            () -> compilerMillis,
            Duration.ofSeconds(40))
        .run(List.of(() -> "ours", peer), operations::add);
  }
}
