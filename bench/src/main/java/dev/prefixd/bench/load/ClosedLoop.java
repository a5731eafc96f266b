package dev.prefixd.bench.load;

import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.timing.Workload;
import java.time.Duration;
import java.util.concurrent.atomic.LongAdder;

/** Measures a rate: each answer starts the next call, so a fixed number are always in flight. */
public final class ClosedLoop {
  private static final Duration BURST = Duration.ofMillis(250);

  private final Outstanding calls = new Outstanding();
  private final LongAdder answered = new LongAdder();
  private final Call call;
  private final long end;

  private ClosedLoop(Call call, long end) {
    this.call = call;
    this.end = end;
  }

  /** A turn whose figure is answers per second. */
  public static Schedule.Turn of(int inFlight, Call call) {
    return length -> perSecond(inFlight, call, length);
  }

  /** For warming up: each operation keeps the calls in flight for a moment. */
  public static Workload bursts(int inFlight, Call call) {
    return () -> perSecond(inFlight, call, BURST);
  }

  public static double perSecond(int inFlight, Call call, Duration length) {
    long start = System.nanoTime();
    ClosedLoop loop = new ClosedLoop(call, start + length.toNanos());
    for (int i = 0; i < inFlight; i++) {
      loop.send();
    }
    loop.calls.await(length);
    return loop.answered.sum() / Schedule.secondsSince(start);
  }

  private void send() {
    calls.start(call, this::onAnswer);
  }

  private void onAnswer() {
    answered.increment();
    if (System.nanoTime() - end < 0 && !calls.hasFailed()) {
      send();
    }
  }
}
