package dev.prefixd.bench.soak;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Loopback;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.util.List;
import java.util.stream.DoubleStream;

/** The server's metrics at one moment. */
record Scrape(List<String> lines) {
  private static final int TIMEOUT_MILLIS = 60_000;

  static Scrape of(int port) throws IOException {
    URLConnection connection =
        URI.create("http://" + Loopback.address(port) + "/metrics")
            .toURL()
            .openConnection(Proxy.NO_PROXY);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    try (InputStream body = connection.getInputStream()) {
      return new Scrape(new String(body.readAllBytes(), UTF_8).lines().toList());
    }
  }

  /** One series, or the sum over all labels if none are given. */
  double value(String series) {
    return DoubleStream.concat(values(series + " "), values(series + "{"))
        .reduce(Double::sum)
        .orElseThrow(() -> new BenchException("the server's metrics lack " + series));
  }

  /** Calls under way on the methods of the data service whose names start so. */
  double openStreams(String method) {
    return values("prefixd_rpc_open_streams{method=\"prefixd.v1.PrefixSearchService/" + method)
        .sum();
  }

  private DoubleStream values(String start) {
    return lines.stream()
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)));
  }
}
