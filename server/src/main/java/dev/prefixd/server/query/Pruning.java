package dev.prefixd.server.query;

/** Tells a walk which subtrees cannot hold a result. */
public interface Pruning {
  /** Prunes nothing. */
  Pruning NONE =
      new Pruning() {
        @Override
        public double floor() {
          return Double.NEGATIVE_INFINITY;
        }

        @Override
        public boolean losesTie(byte[] path, int length) {
          return false;
        }
      };

  /** The weight below which no leaf is wanted. It never falls. */
  double floor();

  /** Whether no leaf that starts with this path is wanted if its weight is just the floor. */
  boolean losesTie(byte[] path, int length);
}
