package cairn.tools.lab.topology;

import java.time.Duration;

/** A point on the Earth, in degrees. */
record Coordinates(double latitude, double longitude) {
  private static final double EARTH_RADIUS_KM = 6371;
  private static final double FIBRE_MICROS_PER_KM = 5;

  static Duration fibreDelay(double kilometres) {
    return Duration.ofNanos(1000 * Math.round(kilometres * FIBRE_MICROS_PER_KM));
  }

  boolean isOnEarth() {
    return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360;
  }

  /** Returns the delay of a fibre that follows the great circle. */
  Duration delayTo(Coordinates other) {
    double from = Math.toRadians(latitude);
    double to = Math.toRadians(other.latitude);
    double across = Math.toRadians(other.longitude) - Math.toRadians(longitude);
    double haversine =
        Math.pow(Math.sin((to - from) / 2), 2)
            + Math.cos(from) * Math.cos(to) * Math.pow(Math.sin(across / 2), 2);
    return fibreDelay(2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, haversine))));
  }
}
