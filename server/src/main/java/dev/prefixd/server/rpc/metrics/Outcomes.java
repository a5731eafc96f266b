package dev.prefixd.server.rpc.metrics;

import io.grpc.Status;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.datapoints.DistributionDataPoint;
import io.prometheus.metrics.model.snapshots.Unit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;

/** Counts and times one kind of request, without looking up labels each time. */
final class Outcomes {
  private final AtomicReferenceArray<CounterDataPoint> countByCode =
      new AtomicReferenceArray<>(Status.Code.values().length);
  private final Function<String, CounterDataPoint> counterOfCode;
  private final DistributionDataPoint durations;

  Outcomes(Function<String, CounterDataPoint> counterOfCode, DistributionDataPoint durations) {
    this.counterOfCode = counterOfCode;
    this.durations = durations;
  }

  void record(Status.Code code, long nanos) {
    CounterDataPoint count = countByCode.get(code.value());
    if (count == null) {
      count = counterOfCode.apply(code.name());
      countByCode.set(code.value(), count);
    }
    durations.observe(Unit.nanosToSeconds(nanos));
    count.inc();
  }
}
