package dev.prefixd.bench.report;

import org.jspecify.annotations.Nullable;

/** One measured figure, what it is compared with, and its target. */
public record Row(
    String id, String work, Unit unit, double ours, @Nullable Other other, Target target) {

  /**
   * The figure beside ours.
   *
   * @param peer whether it is another product's, rather than a ceiling or prefixd's own
   */
  public record Other(String label, boolean peer, double figure) {}

  /** How many times as good our figure is; NaN if it stands alone. */
  double advantage() {
    return unit.advantage(ours, theirs());
  }

  boolean isBesidePeer() {
    return other != null && other.peer();
  }

  boolean meetsTarget() {
    // A side that did no work at all proves nothing, however good the ratio looks.
    if (!isMeasured(ours) || (other != null && !isMeasured(other.figure()))) {
      return false;
    }
    return switch (target.kind()) {
      case TIMES_AS_GOOD -> score() >= target.bound();
      case TIMES_AS_BAD, FIGURE, EXCESS -> score() <= target.bound();
      case NONE -> true;
    };
  }

  String result() {
    return other == null && target.kind() == Target.Kind.NONE ? "" : spell(score());
  }

  String goal() {
    String either = target.alternative() ? " (either)" : "";
    return switch (target.kind()) {
      case TIMES_AS_GOOD -> "≥ " + spell(target.bound()) + either;
      case TIMES_AS_BAD, FIGURE, EXCESS -> "≤ " + spell(target.bound()) + either;
      case NONE -> "";
    };
  }

  private double score() {
    return switch (target.kind()) {
      case TIMES_AS_GOOD, NONE -> advantage();
      case TIMES_AS_BAD -> 1 / advantage();
      case FIGURE -> ours;
      case EXCESS -> ours - theirs();
    };
  }

  private String spell(double score) {
    return switch (target.kind()) {
      case TIMES_AS_GOOD, NONE -> Unit.round(score) + "×";
      case TIMES_AS_BAD -> Unit.round(score) + "× cost";
      case FIGURE -> unit.format(score);
      case EXCESS -> unit.format(score) + " more";
    };
  }

  private double theirs() {
    return other == null ? Double.NaN : other.figure();
  }

  private static boolean isMeasured(double figure) {
    return figure > 0 && Double.isFinite(figure);
  }
}
