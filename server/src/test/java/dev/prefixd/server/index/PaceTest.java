package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PaceTest {
  private static final long MILLI = 1_000_000;

  private final Pace pace = new Pace();

  @Test
  void aFastWriterIsHeldToAQuarterOfTheLastRoundsRate() {
    pace.set(100_000, 10_000 * MILLI);
    long written = 0;
    for (long now = 0; now < 10_000 * MILLI; written += 100) {
      now += Math.max(MILLI, pace.pauseAfter(100, now));
    }
    assertThat(written).isEqualTo(25_000);
  }

  @Test
  void aSlowWriterNeverWaitsAndNoneWaitsLong() {
    assertThat(pace.pauseAfter(1_000_000, 0)).isZero();
    pace.set(100_000, 10_000 * MILLI);
    for (long now = 0; now < 1000 * MILLI; now += MILLI) {
      assertThat(pace.pauseAfter(2, now)).isZero();
    }
    assertThat(pace.pauseAfter(400_000, 1000 * MILLI)).isEqualTo(500 * MILLI);
    pace.set(1, 20 * MILLI);
    assertThat(pace.pauseAfter(400_000, 1000 * MILLI)).isEqualTo(20 * MILLI);
    pace.lift();
    assertThat(pace.pauseAfter(400_000, 1000 * MILLI)).isZero();
  }
}
