package dev.prefixd.bench.timing;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/**
 * The one JMH benchmark. Each iteration belongs to the next side in turn, so the sides of a ratio
 * meet the same noise, and each structure is built once. The price is one interface call per
 * operation, which all sides pay.
 */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up methods.
public class Turns {
  /** The folder of the {@link Fork}. */
  @Param("")
  public String folder;

  /** Whether it is a smoke run, which does not wait for the JIT compiler. */
  @Param("false")
  public boolean quick;

  private final List<Workload> workloads = new ArrayList<>();
  private Fork fork;
  private boolean bulk;
  private int turn;
  private Workload current;

  /** Builds every side, checks its answers and warms it up. */
  @Setup(Level.Trial)
  public void prepare(Blackhole results) throws IOException {
    fork = new Fork(Path.of(folder), quick);
    List<TimedSide> sides = fork.sides();
    for (TimedSide side : sides) {
      workloads.add(side.prepare(fork));
    }
    Group group = fork.group();
    bulk = group.isBulk();
    List<Workload> warmUps = workloads.stream().map(Workload::forWarmUp).toList();
    if (!quick && !JitWarmUp.ofThisJvm().run(warmUps, results::consume)) {
      fork.note(group.name() + ": the JIT compiler was still busy when the timing began.");
    }
    System.gc();
  }

  @Setup(Level.Iteration)
  public void nextSide(IterationParams iteration) {
    Workload next = workloads.get(turn++ % workloads.size());
    boolean warmingUp = iteration.getType() == IterationType.WARMUP;
    current = warmingUp ? next.forWarmUp() : next;
    if (bulk && !warmingUp) {
      // No side should pay for collecting what the one before it built.
      System.gc();
    }
  }

  @Benchmark
  public Object operation() throws IOException {
    return current.run();
  }

  @TearDown(Level.Trial)
  public void finish() throws IOException {
    fork.close();
  }
}
