package dev.prefixd.server.index.relevance;

import dev.prefixd.server.model.Location;

/** Distances from one point along the earth's surface, by the haversine formula. */
public final class Distances {
  private static final double DIAMETER_KM = 12_742;

  /** More than a bound can be off by, with its quick functions and with a cell's rounded edges. */
  private static final double SLACK_KM = 1e-3;

  private final Location from;
  private final double cosine;

  public Distances(Location from) {
    this.from = from;
    cosine = StrictMath.cos(StrictMath.toRadians(from.latitude()));
  }

  /** The same on every machine, so that replicas rank alike. */
  public double to(double latitude, double longitude) {
    double north = StrictMath.sin(StrictMath.toRadians(latitude - from.latitude()) / 2);
    double east = StrictMath.sin(StrictMath.toRadians(longitude - from.longitude()) / 2);
    double haversine =
        north * north + cosine * StrictMath.cos(StrictMath.toRadians(latitude)) * east * east;
    return DIAMETER_KM * StrictMath.asin(Math.sqrt(Math.min(1, haversine)));
  }

  /** No more than the distance to any point of an area, which may be one point. It is quick. */
  public double atLeast(double south, double west, double height, double width) {
    double northward = Math.max(0, Math.abs(south + height / 2 - from.latitude()) - height / 2);
    double apart = Math.abs(west + width / 2 - from.longitude());
    double eastward = Math.max(0, Math.min(apart, 360 - apart) - width / 2);
    double north = Math.sin(Math.toRadians(northward) / 2);
    double east = Math.sin(Math.toRadians(eastward) / 2);
    double narrowest =
        Math.cos(Math.toRadians(Math.max(Math.abs(south), Math.abs(south + height))));
    double sine = Math.sqrt(north * north + cosine * narrowest * east * east);
    // These are the first terms of the arc sine, whose others are positive too.
    return Math.max(0, DIAMETER_KM * (sine + sine * sine * sine / 6) - SLACK_KM);
  }
}
