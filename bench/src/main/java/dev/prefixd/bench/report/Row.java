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
    if (!isMeasured(ours) || !others.stream().allMatch(other -> isMeasured(other.figure()))) {
      return false;
    }
    return switch (target.kind()) {
      case TIMES_AS_GOOD, LEAST_FIGURE -> score() >= target.bound();
      case TIMES_AS_BAD, FIGURE, EXCESS -> score() <= target.bound();
      case SHARE -> ours >= target.bound() && score() >= -Target.SHARE_TOLERANCE;
      case NONE -> true;
    };
  }

  String result() {
    if (target.kind() != Target.Kind.NONE) {
      return spell(score());
    }
    if (others.isEmpty()) {
      return "";
    }
    if (unit.isShare()) {
      return points(ours - theirs());
    }
    return isBesidePeer() || advantage() >= 1
        ? spell(advantage())
        : Unit.round(1 / advantage()) + "× cost";
  }

  String goal() {
    String either = target.alternative() ? " (either)" : "";
    return switch (target.kind()) {
      case TIMES_AS_GOOD, LEAST_FIGURE -> "≥ " + spell(target.bound()) + either;
      case TIMES_AS_BAD, FIGURE, EXCESS -> "≤ " + spell(target.bound()) + either;
      case SHARE ->
          (target.bound() > 0 ? "≥ " + unit.format(target.bound()) + ", " : "")
              + "≥ "
              + spell(-Target.SHARE_TOLERANCE);
      case NONE -> "";
    };
  }

  private double score() {
    return switch (target.kind()) {
      case TIMES_AS_GOOD, NONE -> advantage();
      case TIMES_AS_BAD -> 1 / advantage();
      case FIGURE, LEAST_FIGURE -> ours;
      case EXCESS, SHARE -> ours - theirs();
    };
  }

  private String spell(double score) {
    return switch (target.kind()) {
      case TIMES_AS_GOOD, NONE -> Unit.round(score) + "×";
      case TIMES_AS_BAD -> Unit.round(score) + "× cost";
      case FIGURE, LEAST_FIGURE -> unit.format(score);
      case EXCESS -> unit.format(score) + " more";
      case SHARE -> points(score);
    };
  }

  private static String points(double difference) {
    return String.format(Locale.ROOT, "%+.1f points", difference);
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
