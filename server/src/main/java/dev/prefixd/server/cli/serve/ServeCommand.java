package dev.prefixd.server.cli.serve;

import static dev.prefixd.server.cli.common.ConnectionOptions.DEFAULT_ADDRESS;

import com.google.common.net.HostAndPort;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.cli.common.FileOptions;
import dev.prefixd.server.cli.common.IndexFlags;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.cli.shell.Console;
import dev.prefixd.server.serve.Server;
import dev.prefixd.server.serve.Storage;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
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

/** Builds a server from flags, and runs it until it is told to stop. */
@Command(
    name = "serve",
    description = "Run a server.",
    footer = {
      "  prefixd serve --load examples/cities.tsv --http 127.0.0.1:8080",
      "  prefixd serve --in-memory --listen 127.0.0.1:0",
      "  prefixd serve --listen 0.0.0.0:50051 --tls-cert server.crt --tls-key server.key"
          + " --tokens tokens"
    })
public final class ServeCommand implements Callable<Integer> {
  private static final Duration CLUSTER_POLL_PERIOD = Duration.ofMillis(100);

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
  @Mixin HttpOptions http;
  @Mixin ClusterOptions cluster;
  @Mixin MonitoringOptions monitoring;
  @Mixin LimitOptions limits;
  @Mixin FileOptions fileOptions;
  @Mixin IndexFlags indexFlags;

  @Override
  public Integer call() throws IOException, InterruptedException {
    checkOptions();
    ClusterNode node = cluster.node(data, inMemory, security);
    Consumer<String> notes = monitoring.startLogging(Console.of(spec));
    StopSignal stop = StopSignal.install(notes);

    try (Server server = configure(node).bind()) {
      announceBound(server, notes);
      ChangeLog log = server.open(storage(node));
      if (load != null) {
        InitialLoad.run(load, fileOptions, indexFlags, log, notes);
      }
      server.serve();
      stop.expectDrain();
      announce(server, notes);
      if (awaitCluster(node, stop)) {
        suggestFirstQuery(server, log, notes);
      }
      stop.await();
    }
    return ExitCode.OK;
  }

  /** Refuses a wrong call before anything is opened. */
  void checkOptions() {
    chooseStorage();
    if (load == null && indexFlags.isSet()) {
      throw CommandFailure.usage(
          "--matching and the index's other options go with --load; to change an index, use prefixd index update");
    }
    security.check(listen);
    http.check(security);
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

  private Server.Builder configure(@Nullable ClusterNode node) throws IOException {
    return Server.on(listen)
        .limits(limits.limits())
        .tls(security.tls())
        .accessControl(security.accessControl())
        .http(http.settings())
        .metrics(monitoring.metrics)
        .slowQuery(monitoring.slowQuery)
        .extend(node == null ? ClusterNode::addToSingleServer : node::addTo);
  }

  private Storage storage(@Nullable ClusterNode node) {
    if (node != null) {
      return metrics -> node.openLog();
    }
    return inMemory ? Storage.inMemory() : Storage.inFolder(data);
  }

  private void announceBound(Server server, Consumer<String> notes) {
    if (monitoring.metrics != null) {
      notes.accept(
          "prefixd metrics on http://"
              + format(monitoring.metrics, server.metricsPort())
              + "/metrics");
    }
    LoggerFactory.getLogger(ServeCommand.class)
        .info("bound {}; opening the data", format(listen, server.port()));
  }

  private void announce(Server server, Consumer<String> notes) {
    notes.accept("prefixd listening on " + format(listen, server.port()));
    if (http.address != null) {
      String scheme = security.hasTls() ? "https://" : "http://";
      notes.accept("prefixd console on " + scheme + local(http.address, server.httpPort()) + "/");
    }
  }

  /** Returns false if the server is told to stop before a command that it suggests could work. */
  private static boolean awaitCluster(@Nullable ClusterNode node, StopSignal stop)
      throws InterruptedException {
    while (node != null && !node.takesReadsAndWrites()) {
      if (stop.await(CLUSTER_POLL_PERIOD)) {
        return false;
      }
    }
    return true;
  }

  private void suggestFirstQuery(Server server, ChangeLog log, Consumer<String> notes) {
    String target = local(listen, server.port());
    String flags =
        (target.equals(DEFAULT_ADDRESS) ? "" : " --server " + target) + security.clientFlags();
    notes.accept("try: " + FirstQuery.of(log.catalog(), flags));
  }

  /** How a client on this machine reaches a port. */
  private static String local(InetSocketAddress host, int port) {
    return host.getAddress().isAnyLocalAddress() ? "127.0.0.1:" + port : format(host, port);
  }

  private static String format(InetSocketAddress host, int port) {
    return HostAndPort.fromParts(host.getHostString(), port).toString();
  }
}
