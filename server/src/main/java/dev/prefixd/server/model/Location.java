package dev.prefixd.server.model;

/** A point on the earth, in degrees north and east. */
public record Location(double latitude, double longitude) {
  public Location {
    // Adding zero turns -0.0 into 0.0, so that points which compare equal are equal.
    latitude += 0.0;
    longitude += 0.0;
  }
}
