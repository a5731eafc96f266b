package dev.prefixd.client;

import org.jspecify.annotations.Nullable;

/**
 * Where the user is, so that nearer entries rank higher. An entry without a location counts as
 * 20,000 km away. Immutable: each {@code with} method returns a copy.
 */
public final class Near {
  final dev.prefixd.v1.Near message;

  private Near(dev.prefixd.v1.Near.Builder message) {
    this.message = message.build();
  }

  /** Returns a place in degrees north and east. */
  public static Near of(double latitude, double longitude) {
    return of(new Location(latitude, longitude));
  }

  /** Returns a place. */
  public static Near of(Location location) {
    return new Near(dev.prefixd.v1.Near.newBuilder().setLocation(location.message()));
  }

  /** Sets the distance well under which nearness hardly matters. The default, 0, means 10 km. */
  public Near withScaleKm(double km) {
    return new Near(message.toBuilder().setScaleKm(km));
  }

  /** Leaves out the entries that are further away. The default, 0, sets no limit. */
  public Near withRadiusKm(double km) {
    return new Near(message.toBuilder().setRadiusKm(km));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Near near && message.equals(near.message);
  }

  @Override
  public int hashCode() {
    return message.hashCode();
  }

  @Override
  public String toString() {
    return "Near[" + message.toString().strip().replaceAll("\\s+", " ") + "]";
  }
}
