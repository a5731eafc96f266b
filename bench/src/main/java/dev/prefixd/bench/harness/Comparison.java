package dev.prefixd.bench.harness;

import dev.prefixd.bench.report.Row;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row that is yet to be measured. */
public final class Comparison<S extends Side> {
  private final String id;
  private final String work;
  private final Unit unit;
  private final S ours;
  private final List<S> others;
  private final Target target;

  /**
   * A row with at most one figure beside ours.
   *
   * @param id what {@code --only} calls it. The part before a slash names a family of rows.
   */
  public Comparison(String id, String work, Unit unit, S ours, @Nullable S other, Target target) {
    this(id, work, unit, target, ours, other == null ? List.of() : List.of(other));
  }

  private Comparison(String id, String work, Unit unit, Target target, S ours, List<S> others) {
    this.id = id;
    this.work = work;
    this.unit = unit;
    this.ours = ours;
    this.others = others;
    this.target = target;
  }

  /** A row whose target applies against whichever of the others does best. */
  public static <S extends Side> Comparison<S> besideBestOf(
      String id, String work, Unit unit, S ours, List<S> others, Target target) {
    return new Comparison<>(id, work, unit, target, ours, others);
  }

  String id() {
    return id;
  }

  boolean isNamed(String name) {
    return id.equals(name) || id.startsWith(name + "/");
  }

  Stream<S> sides() {
    return Stream.concat(Stream.of(ours), others.stream());
  }

  Row toRow(Map<S, Double> figures) {
    List<Row.Other> beside =
        others.stream()
            .map(
                other ->
                    new Row.Other(
                        other.contender().label(),
                        other.contender().peer(),
                        figure(figures, other)))
            .toList();
    return new Row(id, work, unit, figure(figures, ours), beside, target);
  }

  private double figure(Map<S, Double> figures, S side) {
    return Objects.requireNonNull(figures.get(side), () -> side + " was not measured");
  }
}
