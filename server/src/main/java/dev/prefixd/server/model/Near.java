package dev.prefixd.server.model;

/**
 * Where the user of a query is.
 *
 * @param scaleKm distances well under it hardly matter; above 0
 * @param radiusKm only entries within it match; infinite for no limit
 */
public record Near(Location location, double scaleKm, double radiusKm) {
  public static final double USUAL_SCALE_KM = 10;

  /** How far an entry without a location counts as. */
  public static final double NOWHERE_KM = 20_000;
}
