package dev.prefixd.server.cli.serve;

import ch.qos.logback.classic.Level;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.cli.shell.Console;
import dev.prefixd.server.rpc.access.Exposure;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** The flags for a server's metrics and logs. */
final class MonitoringOptions {
  enum LogLevel {
    ERROR,
    WARN,
    INFO,
    DEBUG
  }

  @Option(
      names = "--metrics",
      paramLabel = "HOST:PORT",
      converter = ServeValues.Address.class,
      description = "Serve Prometheus metrics at http://HOST:PORT/metrics.")
  @Nullable InetSocketAddress metrics;

  @Option(
      names = "--insecure-metrics",
      description = "Allow --metrics beyond loopback, and nothing else that --insecure allows.")
  boolean insecureMetrics;

  @Option(
      names = "--log-level",
      paramLabel = "LEVEL",
      description = "error, warn, info or debug (default: warn).")
  LogLevel level = LogLevel.WARN;

  @Option(
      names = "--log-format",
      paramLabel = "FORMAT",
      description = "text or json (default: text).")
  LogLayout.Format format = LogLayout.Format.TEXT;

  @Option(
      names = "--slow-query",
      paramLabel = "TIME",
      converter = ServeValues.Time.class,
      description = "Log a warning for a query that takes this long (default: 1s).")
  Duration slowQuery = Duration.ofSeconds(1);

  void check(boolean insecure) {
    if (metrics != null && !Exposure.isLoopback(metrics) && !insecure && !insecureMetrics) {
      throw CommandFailure.usage(
          "--metrics on "
              + metrics.getHostString()
              + " is beyond loopback, and metrics have no TLS or authentication;"
              + " on a network that you trust, pass --insecure-metrics");
    }
  }

  /** Sets up logging, and returns the way to print the lines that appear at every level. */
  Consumer<String> startLogging(Console console) {
    Logging.configureServer(Level.toLevel(level.name()), format);
    return format == LogLayout.Format.JSON
        ? LoggerFactory.getLogger(Logging.STARTUP)::info
        : console::note;
  }
}
