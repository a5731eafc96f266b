package dev.prefixd.server.cli;

import com.google.common.net.HostAndPort;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.MemoryLog;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.cli.shell.Console;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.rpc.BackupService;
import dev.prefixd.server.rpc.RpcServer;
import dev.prefixd.server.rpc.metrics.Metrics;
import dev.prefixd.server.rpc.metrics.SlowQueries;
import dev.prefixd.server.store.LocalLog;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** Wires a server together, and runs it until it is told to stop. */
@Command(
    name = "serve",
    description = "Run a server.",
    footer = {
      "  prefixd serve --load examples/cities.tsv",
      "  prefixd serve --in-memory --listen 127.0.0.1:0",
      "  prefixd serve --listen 0.0.0.0:50051 --tls-cert server.crt --tls-key server.key"
          + " --tokens tokens"
    })
final class ServeCommand implements Callable<Integer> {
  private static final String DEFAULT_ADDRESS = "127.0.0.1:50051";

  @Spec CommandSpec spec;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      converter = ServeValues.Address.class,
      description = "Port 0 takes a free one (default: " + DEFAULT_ADDRESS + ").")
  InetSocketAddress listen = new ServeValues.Address().convert(DEFAULT_ADDRESS);

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The folder that keeps the data (default: ./prefixd-data).")
  Path data = Path.of("prefixd-data");

  @Option(names = "--in-memory", description = "Keep nothing on disk.")
  boolean inMemory;

  @Option(
      names = "--load",
      paramLabel = "FILE",
      description = "Fill the default index from a file, if it is empty.")
  @Nullable Path load;

  @Mixin SecurityOptions security;
  @Mixin ClusterOptions cluster;
  @Mixin MonitoringOptions monitoring;
  @Mixin LimitOptions limits;
  @Mixin FileOptions fileOptions;

  @Override
  public Integer call() throws IOException, InterruptedException {
    checkOptions();
    cluster.check(data, inMemory, security);
    Consumer<String> notes = monitoring.startLogging(Console.of(spec));
    StopSignal stop = StopSignal.install(notes);

    // The port is bound first, so that health can say NOT_SERVING during recovery, and a port in
    // use leaves no folder behind.
    try (Metrics metrics = startMetrics(notes);
        RpcServer server = bind(metrics);
        ChangeLog log = openLog(metrics)) {
      if (load != null) {
        InitialLoad.run(load, fileOptions, log, notes);
      }
      if (metrics != null) {
        metrics.watch(log);
      }
      server.serve(log);
      stop.expectDrain();
      announce(server, log, notes);
      stop.await();
      // Ahead of its turn, because calls must end before their log does.
      server.close();
    }
    return ExitCode.OK;
  }

  /** Refuses a wrong call before anything is opened. */
  void checkOptions() {
    chooseStorage();
    security.check(listen);
    monitoring.check(security.insecure());
    limits.check();
  }

  /** A flag outranks the other's variable, as it does its own. */
  private void chooseStorage() {
    ParseResult typed = spec.commandLine().getParseResult();
    if (inMemory && typed.hasMatchedOption("--data")) {
      if (typed.hasMatchedOption("--in-memory")) {
        throw CommandFailure.usage("give --data or --in-memory, not both");
      }
      inMemory = false;
    }
  }

  private @Nullable Metrics startMetrics(Consumer<String> notes) throws IOException {
    InetSocketAddress address = monitoring.metrics;
    if (address == null) {
      return null;
    }
    Metrics metrics = new Metrics(address);
    notes.accept("prefixd metrics on http://" + format(address, metrics.port()) + "/metrics");
    return metrics;
  }

  private RpcServer bind(@Nullable Metrics metrics) throws IOException {
    RpcServer.Builder server =
        RpcServer.on(listen)
            .service(BackupService::new)
            .limits(limits.limits())
            .credentials(security.credentials())
            .service(cluster::service)
            .observer(new SlowQueries(monitoring.slowQuery));
    if (metrics != null) {
      metrics.watch(server);
    }
    RpcServer bound = server.intercept(security.accessControl()).start();
    LoggerFactory.getLogger(ServeCommand.class)
        .info("bound {}; opening the data", format(listen, bound.address().getPort()));
    return bound;
  }

  private ChangeLog openLog(@Nullable Metrics metrics) throws IOException {
    if (cluster.isSet()) {
      return cluster.openLog();
    }
    if (inMemory) {
      return new MemoryLog();
    }
    if (metrics == null) {
      return LocalLog.open(data, CompactionPolicy.forHeap());
    }
    LocalLog log = LocalLog.open(data, CompactionPolicy.forHeap(), metrics::fsynced);
    metrics.watchDisk(log::acceptsWrites);
    return log;
  }

  private void announce(RpcServer server, ChangeLog log, Consumer<String> notes) {
    int port = server.address().getPort();
    notes.accept("prefixd listening on " + format(listen, port));
    String target =
        listen.getAddress().isAnyLocalAddress() ? "127.0.0.1:" + port : format(listen, port);
    String flags =
        (target.equals(DEFAULT_ADDRESS) ? "" : " --server " + target) + security.clientFlags();
    notes.accept("try: " + FirstQuery.of(log.catalog(), flags));
  }

  private static String format(InetSocketAddress host, int port) {
    return HostAndPort.fromParts(host.getHostString(), port).toString();
  }
}
