package dev.prefixd.bench.engine;

import com.google.common.base.Splitter;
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
  /** Names of {@link EngineSide}s, with commas between. */
  @Param("")
  public String sides;

  /** The folder of the {@link Stage}. */
  @Param("")
  public String folder;

  /** Whether to wait for the JIT compiler before JMH's own warm-up. */
  @Param("false")
  public boolean settle;

  private final List<Workload> workloads = new ArrayList<>();
  private Stage stage;
  private boolean bulk;
  private int turn;
  private Workload current;

  /** Builds every side, checks its answers and warms it up. */
  @Setup(Level.Trial)
  public void prepare(Blackhole results) throws IOException {
    stage = new Stage(Path.of(folder));
    List<EngineSide> chosen =
        Splitter.on(',').splitToStream(sides).map(EngineSide::valueOf).toList();
    EngineSide.Heat heat = chosen.get(0).heat;
    Workload.Factory factory =
        switch (heat) {
          case TOP_TEN -> new TopTenWork(stage);
          case TYPOS -> new TypoWork(stage);
          case INFIX -> new InfixWork(stage);
          case TAGS -> new TagWork(stage);
          case MAPS -> new MapWork(stage);
          case BUILD, PUTS -> new BulkWork(stage);
          case SIZES -> throw new IllegalArgumentException("sizes are not timed");
        };
    for (EngineSide side : chosen) {
      workloads.add(factory.prepare(side));
    }
    bulk = heat.isBulk();
    List<Workload> rehearsals = workloads.stream().map(Workload::rehearsal).toList();
    if (settle && !JitWarmUp.ofThisJvm().run(rehearsals, results::consume)) {
      stage.note("The JIT compiler was still busy when these were timed: " + sides + ".");
    }
    System.gc();
  }

  @Setup(Level.Iteration)
  public void nextSide(IterationParams iteration) {
    Workload next = workloads.get(turn++ % workloads.size());
    boolean warmingUp = iteration.getType() == IterationType.WARMUP;
    current = warmingUp ? next.rehearsal() : next;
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
    stage.close();
  }
}
