package dev.prefixd.server.serve;

import static java.util.Objects.requireNonNull;

import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.http.HttpGateway;
import dev.prefixd.server.http.HttpSettings;
import dev.prefixd.server.rpc.RpcServer;
import dev.prefixd.server.rpc.access.AccessControl;
import dev.prefixd.server.rpc.access.Tls;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.metrics.Metrics;
import dev.prefixd.server.rpc.metrics.SlowQueries;
import dev.prefixd.server.rpc.service.BackupService;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A whole server. It starts in three steps: {@link Builder#bind}, {@link #open} and {@link #serve}.
 *
 * <p>The ports come first, so that health can say NOT_SERVING during recovery, and a port in use
 * leaves no data folder behind. Between the last two steps the caller has the data to itself.
 */
public final class Server implements AutoCloseable {
  private @Nullable Metrics metrics;
  private @Nullable RpcServer rpc;
  private @Nullable HttpGateway http;
  private @Nullable ChangeLog log;

  private Server() {}

  /** Takes gRPC calls on a socket. Port 0 picks a free one. */
  public static Builder on(InetSocketAddress address) {
    return new Builder(RpcServer.on(address));
  }

  /** Takes gRPC calls from the in-process channels of this name. */
  public static Builder inProcess(String name) {
    return new Builder(RpcServer.inProcess(name));
  }

  /** Recovers the data. The server closes the log that this returns. */
  public ChangeLog open(Storage storage) throws IOException {
    log = storage.open(metrics);
    return log;
  }

  /** Starts answering from the data that {@link #open} recovered. */
  public void serve() {
    ChangeLog opened = requireNonNull(log, "the data is not open");
    if (metrics != null) {
      metrics.watch(opened);
    }
    requireNonNull(rpc).serve(opened);
  }

  /** The gRPC port. */
  public int port() {
    return requireNonNull(rpc).address().getPort();
  }

  public int httpPort() {
    return requireNonNull(http, "the server has no HTTP port").port();
  }

  public int metricsPort() {
    return requireNonNull(metrics, "the server has no metrics port").port();
  }

  /** Calls end first, while their connections can carry an answer and their log can take it. */
  @Override
  public void close() throws IOException {
    // These close from last to first.
    try (Metrics last = metrics;
        ChangeLog third = log;
        HttpGateway second = http;
        RpcServer first = rpc) {}
  }

  /** A server's options. The defaults are plaintext gRPC, open to all, and no other port. */
  public static final class Builder {
    private final RpcServer.Builder rpc;
    private AccessControl accessControl = AccessControl.withoutTokens();
    private @Nullable Tls tls;
    private @Nullable HttpSettings http;
    private @Nullable InetSocketAddress metrics;

    private Builder(RpcServer.Builder rpc) {
      this.rpc = rpc.service(BackupService::new);
    }

    public Builder limits(ServerLimits limits) {
      rpc.limits(limits);
      return this;
    }

    /** Applies to gRPC and HTTP alike. */
    public Builder tls(@Nullable Tls tls) {
      this.tls = tls;
      return this;
    }

    public Builder accessControl(AccessControl accessControl) {
      this.accessControl = accessControl;
      return this;
    }

    public Builder http(@Nullable HttpSettings http) {
      this.http = http;
      return this;
    }

    public Builder metrics(@Nullable InetSocketAddress address) {
      this.metrics = address;
      return this;
    }

    /** Logs a warning for each query that takes this long. */
    public Builder slowQuery(Duration threshold) {
      rpc.observer(new SlowQueries(threshold));
      return this;
    }

    /** Adds services, and interceptors that run ahead of metrics and access control. */
    public Builder extend(Consumer<RpcServer.Builder> extension) {
      extension.accept(rpc);
      return this;
    }

    /**
     * Opens every port, or none. Call it once.
     *
     * @throws IOException with a message of one line, if an address cannot be had
     */
    public Server bind() throws IOException {
      Server server = new Server();
      try {
        bind(server);
        return server;
      } catch (IOException | RuntimeException e) {
        server.close();
        throw e;
      }
    }

    private void bind(Server server) throws IOException {
      if (metrics != null) {
        server.metrics = new Metrics(metrics);
        server.metrics.watch(rpc);
      }
      if (tls != null) {
        rpc.credentials(tls.credentials());
      }
      if (http != null) {
        rpc.localCalls();
      }
      server.rpc = rpc.intercept(accessControl).start();
      if (http != null) {
        server.http = new HttpGateway(http, server.rpc, tls, accessControl.asksForTokens());
      }
    }
  }
}
