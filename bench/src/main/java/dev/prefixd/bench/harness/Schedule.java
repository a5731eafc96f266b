package dev.prefixd.bench.harness;

import com.google.common.math.Quantiles;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Rounds in which the sides take turns, so that a busy spell of the machine slows all of them, and
 * then falls out of the medians.
 *
 * @param length of one side's turn, for work that has no natural end
 */
public record Schedule(int warmUps, int rounds, Duration length) {

  /** One turn of one side, which returns its figure. */
  @FunctionalInterface
  public interface Turn {
    double take(Duration length) throws IOException;
  }

  /** Runs every round, and returns each side's median. */
  public <S> Map<S, Double> run(Map<S, Turn> turns) throws IOException {
    List<Double> figures = new ArrayList<>();
    for (int round = -warmUps; round < rounds; round++) {
      for (Turn turn : turns.values()) {
        double figure = turn.take(length);
        if (round >= 0) {
          figures.add(figure);
        }
      }
    }
    return medians(List.copyOf(turns.keySet()), figures);
  }

  /** Sorts out the figures of sides that took turns in the given order. */
  public static <S> Map<S, Double> medians(List<S> sides, List<Double> figures) {
    Map<S, Double> medians = new LinkedHashMap<>();
    for (int side = 0; side < sides.size(); side++) {
      List<Double> own = new ArrayList<>();
      for (int turn = side; turn < figures.size(); turn += sides.size()) {
        own.add(figures.get(turn));
      }
      medians.put(sides.get(side), Quantiles.median().compute(own));
    }
    return medians;
  }

  public static double secondsSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }
}
