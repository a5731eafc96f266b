package dev.prefixd.bench.keystrokes;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import com.google.common.base.Utf8;
import com.google.common.math.Quantiles;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Usage;
import dev.prefixd.bench.timing.JitWarmUp;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Types queries into one server, a keystroke at a time, and keeps what they cost. */
final class Typing {
  /** The CPU of a turn counts for this long after it, for work that the server has put off. */
  private static final Duration AFTERMATH = Duration.ofMillis(50);

  private final String who;
  private final Function<String, String> search;
  private final Function<String, List<String>> ids;
  private final Usage server;
  private final List<Long> nanos = new ArrayList<>();
  private Duration cpu = Duration.ZERO;
  private Duration compiling = Duration.ZERO;
  private long answerBytes;
  private int empty;

  /**
   * Takes a server.
   *
   * @param search gives the body of its answer
   * @param ids reads such a body
   */
  Typing(
      String who,
      Function<String, String> search,
      Function<String, List<String>> ids,
      Usage server) {
    this.who = who;
    this.search = search;
    this.ids = ids;
    this.server = server;
  }

  /** Types other queries until its compiler rests, and checks its answers. */
  void prepare(Script script, Duration limit, Run run) throws IOException {
    JitWarmUp.ofServers(who, List.of(server), limit, run, script.warmingUp(search::apply));
    script.check(who, search.andThen(ids));
  }

  void time(List<String> queries) {
    Duration cpuBefore = server.cpu();
    Duration compilingBefore = server.compiling();
    List<String> answers = new ArrayList<>();
    for (String typed : Script.keystrokes(queries)) {
      long start = System.nanoTime();
      answers.add(search.apply(typed));
      nanos.add(System.nanoTime() - start);
    }
    sleepUninterruptibly(AFTERMATH);
    cpu = cpu.plus(server.cpu().minus(cpuBefore));
    compiling = compiling.plus(server.compiling().minus(compilingBefore));
    for (String answer : answers) {
      answerBytes += Utf8.encodedLength(answer);
      empty += ids.apply(answer).isEmpty() ? 1 : 0;
    }
  }

  /** Leaves out the JIT compiler, which a server that has run for hours no longer needs. */
  double cpuMicros() {
    return cpu.minus(compiling).toNanos() / 1e3 / nanos.size();
  }

  double p99Micros() {
    return Quantiles.percentiles().index(99).compute(nanos) / 1e3;
  }

  void describe(Run run) {
    run.noteFigures(
        "Answers of %s: %,d bytes on average, and %,d were empty. Compiling, which is left out, took %,d of %,d ms of CPU.",
        who, answerBytes / nanos.size(), empty, compiling.toMillis(), cpu.toMillis());
  }
}
