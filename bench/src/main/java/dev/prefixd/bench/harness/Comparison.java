package dev.prefixd.bench.harness;

import dev.prefixd.bench.report.Row;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A row that is yet to be measured.
 *
 * @param id what {@code --only} calls it; rows that belong together share one
 */
public record Comparison<S extends Side>(
    String id, String work, Unit unit, S ours, @Nullable S other, Target target) {

  Stream<S> sides() {
    return other == null ? Stream.of(ours) : Stream.of(ours, other);
  }

  Row toRow(Map<S, Double> figures) {
    Row.Other beside =
        other == null
            ? null
            : new Row.Other(
                other.contender().label(), other.contender().peer(), figure(figures, other));
    return new Row(id, work, unit, figure(figures, ours), beside, target);
  }

  private double figure(Map<S, Double> figures, S side) {
    return Objects.requireNonNull(figures.get(side), () -> side + " was not measured");
  }
}
