package dev.prefixd.server.rpc.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Status.Code;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class QueryMetricsTest {
  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Set<String> indexes = new HashSet<>(Set.of("default", "old"));
  private final QueryMetrics metrics = new QueryMetrics(registry, indexes::contains);

  @Test
  void onlyIndexesThatExistAreLabels() {
    metrics.queried("Suggest", "", "a", Code.OK, 1);
    metrics.queried("Autocomplete", "old", "a", Code.OK, 1);
    metrics.queried("Search", "invented", "a", Code.NOT_FOUND, 1);
    assertThat(labels()).containsOnly("default", "old", "");

    indexes.remove("old");
    indexes.add("new");
    metrics.queried("Get", "new", "a", Code.OK, 1);
    assertThat(labels()).containsOnly("default", "new", "");
  }

  private List<String> labels() {
    return registry.scrape().stream()
        .flatMap(metric -> metric.getDataPoints().stream())
        .map(point -> point.getLabels().get("index"))
        .toList();
  }
}
