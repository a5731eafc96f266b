package dev.prefixd.bench.report;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One measured figure, what it is compared with, and its target against the best of those. */
public record Row(
    String id, String work, Unit unit, double ours, List<Other> others, Target target) {

  /**
   * The figure beside ours.
   *
   * @param peer whether it is another product's, rather than a ceiling or prefixd's own
   */
  public record Other(String label, boolean peer, double figure) {}

  /** The best of the figures beside ours. */
  @Nullable Other best() {
    return others.stream()
        .min(Comparator.comparingDouble(other -> unit.advantage(1, other.figure())))
        .orElse(null);
  }

  /** How many times as good our figure is; NaN if it stands alone. */
  double advantage() {
    return unit.advantage(ours, theirs());
  }

  boolean isBesidePeer() {
    return others.stream().anyMatch(Other::peer);
  }

  boolean meetsTarget() {
    // A side that did no work at all proves nothing, however good the ratio looks.
    boolean measured =
        isMeasured(ours) && others.stream().allMatch(other -> isMeasured(other.figure()));
    return switch (target.kind()) {
      case TIMES_AS_GOOD -> measured && advantage() >= target.bound();
      case TIMES_AS_BAD -> measured && 1 / advantage() <= target.bound();
      case FIGURE -> measured && ours <= target.bound();
      case LEAST_FIGURE -> measured && ours >= target.bound();
      case NONE -> true;
    };
  }

  /** How our figure compares with the best other, whatever the target. */
  String result() {
    if (others.isEmpty()) {
      return "";
    }
    if (unit.isShare()) {
      return String.format(Locale.ROOT, "%+.1f points", ours - theirs());
    }
    boolean asCost = !isBesidePeer() && unit != Unit.PER_SECOND;
    return asCost ? Unit.round(1 / advantage()) + "× cost" : Unit.round(advantage()) + "×";
  }

  String goal() {
    return switch (target.kind()) {
      case TIMES_AS_GOOD -> "≥ " + Unit.round(target.bound()) + "×";
      case TIMES_AS_BAD -> "≤ " + Unit.round(target.bound()) + "× cost";
      case FIGURE -> "≤ " + unit.format(target.bound());
      case LEAST_FIGURE -> "≥ " + unit.format(target.bound());
      case NONE -> "";
    };
  }

  String verdict() {
    if (target.kind() == Target.Kind.NONE) {
      return "";
    }
    return meetsTarget() ? "met" : "MISS";
  }

  private double theirs() {
    Other best = best();
    return best == null ? Double.NaN : best.figure();
  }

  private boolean isMeasured(double figure) {
    // Finding nothing is a result.
    return (figure > 0 || unit.isShare()) && Double.isFinite(figure);
  }
}
