package dev.prefixd.bench.soak;

import java.util.List;
import java.util.Locale;

/** Something that the server must not keep using more of. */
enum Resource {
  /** As the last collection left each pool, so what has been allocated since does not count. */
  HEAP("heap after GC, MiB", "jvm_memory_pool_collection_used_bytes", 1 << 20, 8),
  DIRECT("direct memory, MiB", "jvm_buffer_pool_used_bytes{pool=\"direct\"}", 1 << 20, 8),
  THREADS("threads", "jvm_threads_current", 1, 8),
  FILES("open files", "process_open_fds", 1, 4);

  private static final double GROWTH_ALLOWED = 0.10;

  /** The medians of a run's middle and last thirds. The first third is its warm-up. */
  record Trend(double middle, double last, double allowed) {
    /** A server under load uses some of everything, so a figure near 0 is a broken gauge. */
    boolean isMeasured() {
      return Math.min(middle, last) >= 2;
    }

    boolean levelsOff() {
      return last <= allowed;
    }

    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%.0f, then %.0f (at most %.0f)", middle, last, allowed);
    }
  }

  private final String label;
  private final String series;
  private final int unit;

  /** What a steady server's figure moves by, in units: pooled buffers, idle threads. */
  private final int noise;

  Resource(String label, String series, int unit, int noise) {
    this.label = label;
    this.series = series;
    this.unit = unit;
    this.noise = noise;
  }

  double in(Scrape scrape) {
    return scrape.value(series) / unit;
  }

  /** Judges at least three evenly spaced samples. */
  Trend trend(List<Double> samples) {
    int third = samples.size() / 3;
    int end = samples.size();
    double middle = median(samples.subList(end - 2 * third, end - third));
    return new Trend(
        middle, median(samples.subList(end - third, end)), middle * (1 + GROWTH_ALLOWED) + noise);
  }

  static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  @Override
  public String toString() {
    return label;
  }
}
