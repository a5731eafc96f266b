package dev.prefixd.server.rpc.metrics;

import com.google.common.base.Splitter;
import com.google.common.net.HostAndPort;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.prefixd.server.model.Daemons;
import io.prometheus.metrics.exporter.common.PrometheusScrapeHandler;
import io.prometheus.metrics.exporter.httpserver.HttpExchangeAdapter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;

/** Serves a registry at {@code /metrics}, in Prometheus's text formats. */
final class MetricsEndpoint implements AutoCloseable {
  private static final int THREADS = 4;

  static {
    // In seconds. Without these, a few scrapers that stall would hold every thread for good.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "60");
  }

  private final HttpServer server;
  private final ExecutorService threads =
      Executors.newFixedThreadPool(THREADS, Daemons.named("metrics"));

  MetricsEndpoint(InetSocketAddress address, PrometheusRegistry registry) throws IOException {
    try {
      server = HttpServer.create(address, 0);
    } catch (IOException e) {
      HostAndPort where = HostAndPort.fromParts(address.getHostString(), address.getPort());
      throw new IOException("cannot serve metrics on " + where + ": " + e.getMessage(), e);
    }
    PrometheusScrapeHandler scrapes = new PrometheusScrapeHandler(registry);
    server.createContext("/metrics", exchange -> scrapes.handleRequest(new TextOnly(exchange)));
    server.setExecutor(threads);
    server.start();
  }

  int port() {
    return server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  /**
   * Hides protobuf from the formats that a scraper accepts. The library would choose it without
   * checking that it has the writer, which the jar leaves out for its size.
   */
  private static final class TextOnly extends HttpExchangeAdapter {
    TextOnly(HttpExchange exchange) {
      super(exchange);
    }

    @Override
    public HttpRequest getRequest() {
      return new HttpRequest() {
        @Override
        public Enumeration<String> getHeaders(String name) {
          Enumeration<String> values = super.getHeaders(name);
          if (!name.equalsIgnoreCase("Accept")) {
            return values;
          }
          String textFormats =
              Collections.list(values).stream()
                  .flatMap(Splitter.on(',')::splitToStream)
                  .filter(format -> !format.contains("protobuf"))
                  .collect(Collectors.joining(","));
          return Collections.enumeration(List.of(textFormats));
        }
      };
    }
  }
}
