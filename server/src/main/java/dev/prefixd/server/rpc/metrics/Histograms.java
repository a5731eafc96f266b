package dev.prefixd.server.rpc.metrics;

import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.model.snapshots.Unit;

/** The two scales on which durations are measured. */
final class Histograms {
  private Histograms() {}

  /** From 25 microseconds to 10 seconds. */
  static Histogram.Builder quick(String name, String help) {
    return seconds(name, help)
        .classicUpperBounds(
            .000025, .0001, .00025, .0005, .001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5,
            10);
  }

  /** From 10 milliseconds to 10 minutes. */
  static Histogram.Builder slow(String name, String help) {
    return seconds(name, help).classicUpperBounds(.01, .05, .25, 1, 2.5, 5, 10, 30, 60, 180, 600);
  }

  /** Native buckets and exemplars would each add work to every observation. */
  private static Histogram.Builder seconds(String name, String help) {
    return Histogram.builder()
        .name(name)
        .help(help)
        .unit(Unit.SECONDS)
        .classicOnly()
        .withoutExemplars();
  }
}
