package dev.prefixd.server.query;

/** Tells a walk which subtrees cannot hold a result. */
public interface Pruning {
  /** Prunes nothing. */
  Pruning NONE = below(Double.NEGATIVE_INFINITY);

  /** Prunes the leaves that are lighter than a weight. */
  static Pruning below(double weight) {
    return new Pruning() {
      @Override
      public double floor() {
        return weight;
      }

      @Override
      public boolean losesTie(byte[] path, int length) {
        return false;
      }
    };
  }

  /** The weight below which no leaf is wanted. It never falls. */
  double floor();

  /** Whether no leaf that starts with this path is wanted if its weight is just the floor. */
  boolean losesTie(byte[] path, int length);
}
