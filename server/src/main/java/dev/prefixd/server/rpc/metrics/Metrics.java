package dev.prefixd.server.rpc.metrics;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.cluster.ClusterLog;
import dev.prefixd.server.index.Compactor;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.rpc.RpcServer;
import dev.prefixd.server.rpc.service.Release;
import io.grpc.Attributes;
import io.grpc.ServerTransportFilter;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.Gauge;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.core.metrics.Info;
import io.prometheus.metrics.instrumentation.jvm.JvmMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.Unit;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The Prometheus endpoint and all that it reports. Labels come from the server alone: its methods,
 * status codes, and the names of indexes that exist, which are limited in form and number.
 */
public final class Metrics implements AutoCloseable {
  private static final Attributes.Key<Boolean> COUNTED = Attributes.Key.create("prefixd-counted");

  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Histogram fsyncs =
      Histograms.quick("prefixd_fsync_duration_seconds", "Each fsync of the local log.")
          .register(registry);
  private final MetricsEndpoint endpoint;
  private volatile @Nullable ChangeLog log;

  /** Starts to serve {@code /metrics} on a resolved address. */
  public Metrics(InetSocketAddress address) throws IOException {
    JvmMetrics.builder().register(registry);
    Info.builder()
        .name("prefixd_build_info")
        .help("The server's release.")
        .labelNames("version")
        .register(registry)
        .setLabelValues(Release.VERSION);
    flag("prefixd_serving", "1 while health is SERVING.", this::isServing);
    endpoint = new MetricsEndpoint(address, registry);
  }

  public int port() {
    return endpoint.port();
  }

  /** Measures a server's calls. Come before other interceptors, so that refusals count too. */
  public void watch(RpcServer.Builder server) {
    server.intercept(new CallMetrics(registry)).transportFilter(connectionCounter());
    server.observer(new QueryMetrics(registry, this::hasIndex));
    Counter queries =
        Counter.builder()
            .name("prefixd_autocomplete_queries_total")
            .help("Queries answered inside Autocomplete streams; ABORTED means superseded.")
            .labelNames("code")
            .withoutExemplars()
            .register(registry);
    Histogram durations =
        Histograms.quick(
                "prefixd_autocomplete_query_duration_seconds",
                "From the arrival of a query in an Autocomplete stream to its answer.")
            .register(registry);
    Outcomes outcomes = new Outcomes(code -> queries.labelValues(code), durations);
    server.observer(
        (method, index, text, code, nanos) -> {
          if (method.equals("Autocomplete")) {
            outcomes.record(code, nanos);
          }
        });
  }

  /** Reports a log's indexes and compactions. */
  public void watch(ChangeLog log) {
    this.log = log;
    Catalog catalog = log.catalog();
    gauge("prefixd_revision", "The last revision applied.", catalog::revision);
    if (log instanceof ClusterLog node) {
      flag("prefixd_cluster_has_leader", "1 while this node knows of a leader.", node::hasLeader);
      flag("prefixd_cluster_is_leader", "1 on the leader.", node::isLeader);
    }
    perIndex("prefixd_index_entries", "Entries.", catalog, IndexStats::entries);
    perIndex(
        "prefixd_index_bytes", "The packed base and pending changes.", catalog, IndexStats::bytes);
    perIndex(
        "prefixd_index_pending_changes",
        "Changes that compaction has yet to pack.",
        catalog,
        IndexStats::pendingChanges);
    Histogram compactions =
        Histograms.slow("prefixd_compaction_duration_seconds", "Each rewrite of a packed base.")
            .register(registry);
    Counter failures =
        Counter.builder()
            .name("prefixd_compaction_failures_total")
            .help("Compactions that failed.")
            .register(registry);
    catalog.addListener(
        new Compactor.Listener() {
          @Override
          public void compacted(String index, Duration took) {
            compactions.observe(Unit.nanosToSeconds(took.toNanos()));
          }

          @Override
          public void compactionFailed(String index, Exception cause) {
            failures.inc();
          }
        });
  }

  /** Reports whether a local log can still be written. */
  public void watchDisk(BooleanSupplier acceptsWrites) {
    flag("prefixd_accepts_writes", "0 from a failed fsync until a restart.", acceptsWrites);
  }

  public void fsynced(Duration took) {
    fsyncs.observe(Unit.nanosToSeconds(took.toNanos()));
  }

  private boolean hasIndex(String name) {
    ChangeLog watched = log;
    if (watched == null) {
      return false;
    }
    try {
      var unused = watched.catalog().view(name);
      return true;
    } catch (RejectedException notFound) {
      return false;
    }
  }

  private boolean isServing() {
    ChangeLog watched = log;
    return watched != null && watched.isServing();
  }

  private ServerTransportFilter connectionCounter() {
    Gauge connections =
        Gauge.builder().name("prefixd_connections").help("Open connections.").register(registry);
    return new ServerTransportFilter() {
      @Override
      public Attributes transportReady(Attributes attributes) {
        connections.inc();
        return attributes.toBuilder().set(COUNTED, true).build();
      }

      /** Also called for a connection whose handshake failed, which was never ready. */
      @Override
      public void transportTerminated(@Nullable Attributes attributes) {
        if (attributes != null && attributes.get(COUNTED) != null) {
          connections.dec();
        }
      }
    };
  }

  private void flag(String name, String help, BooleanSupplier value) {
    gauge(name, help, () -> value.getAsBoolean() ? 1 : 0);
  }

  private void gauge(String name, String help, DoubleSupplier value) {
    GaugeWithCallback.builder()
        .name(name)
        .help(help)
        .callback(report -> report.call(value.getAsDouble()))
        .register(registry);
  }

  private void perIndex(
      String name, String help, Catalog catalog, ToLongFunction<IndexStats> value) {
    GaugeWithCallback.builder()
        .name(name)
        .help(help)
        .labelNames("index")
        .callback(
            report ->
                catalog
                    .stats()
                    .forEach(index -> report.call((double) value.applyAsLong(index), index.name())))
        .register(registry);
  }

  @Override
  public void close() {
    endpoint.close();
  }
}
