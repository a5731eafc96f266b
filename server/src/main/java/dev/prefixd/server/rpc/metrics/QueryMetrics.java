package dev.prefixd.server.rpc.metrics;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.rpc.backend.QueryObserver;
import io.grpc.Status;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * Counts and times queries by index, whichever call carried them. Only an index that exists becomes
 * a label, so a client cannot invent one; a query for any other has the empty label.
 */
final class QueryMetrics implements QueryObserver {
  private final Map<String, Outcomes> byIndex = new ConcurrentHashMap<>();
  private final Predicate<String> exists;
  private final Counter queries;
  private final Histogram durations;
  private final Outcomes unknownIndex;

  QueryMetrics(PrometheusRegistry registry, Predicate<String> exists) {
    this.exists = exists;
    queries =
        Counter.builder()
            .name("prefixd_queries_total")
            .help("Queries that have ended, as calls or inside Autocomplete streams.")
            .labelNames("index", "code")
            .withoutExemplars()
            .register(registry);
    durations =
        Histograms.quick("prefixd_query_duration_seconds", "From a query's arrival to its answer.")
            .labelNames("index")
            .register(registry);
    unknownIndex = outcomes("");
  }

  @Override
  public void queried(String method, String index, String text, Status.Code code, long nanos) {
    // These two describe indexes, and read no entry.
    if (method.equals("GetIndex") || method.equals("ListIndexes")) {
      return;
    }
    String name = index.isEmpty() ? Catalog.DEFAULT_INDEX : index;
    Outcomes outcomes = byIndex.get(name);
    if (outcomes == null) {
      outcomes = exists.test(name) ? add(name) : unknownIndex;
    }
    outcomes.record(code, nanos);
  }

  /** Each new label drops those of deleted indexes, which bounds their number. */
  private synchronized Outcomes add(String index) {
    for (String old : List.copyOf(byIndex.keySet())) {
      if (!exists.test(old)) {
        byIndex.remove(old);
        durations.remove(old);
        for (Status.Code code : Status.Code.values()) {
          queries.remove(old, code.name());
        }
      }
    }
    return byIndex.computeIfAbsent(index, this::outcomes);
  }

  private Outcomes outcomes(String index) {
    return new Outcomes(code -> queries.labelValues(index, code), durations.labelValues(index));
  }
}
