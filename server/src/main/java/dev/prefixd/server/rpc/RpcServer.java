package dev.prefixd.server.rpc;

import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.backend.QueryObserver;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.memory.MemoryBudget;
import dev.prefixd.server.rpc.service.Health;
import dev.prefixd.server.rpc.service.IndexService;
import dev.prefixd.server.rpc.service.PrefixSearchService;
import dev.prefixd.server.rpc.service.Writes;
import dev.prefixd.server.rpc.transport.LargeRequests;
import dev.prefixd.server.rpc.transport.NettyTransport;
import dev.prefixd.server.rpc.transport.OpenCalls;
import dev.prefixd.server.rpc.transport.RequestDecoding;
import io.grpc.BindableService;
import io.grpc.Grpc;
import io.grpc.InsecureServerCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.ServerBuilder;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServerTransportFilter;
import io.grpc.inprocess.AnonymousInProcessSocketAddress;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.inprocess.InProcessSocketAddress;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The gRPC server. It listens before there is any data, so that a port in use is found out first
 * and health checks are answered during recovery, and serves once it is handed a log.
 */
public final class RpcServer implements AutoCloseable {
  /** How long the calls under way at shutdown have to finish. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  /** How long each later step of the shutdown may take. */
  private static final Duration PATIENCE = Duration.ofMillis(700);

  private final Backend backend;
  private final Health health;
  private final OpenCalls calls;
  private final @Nullable NettyTransport netty;
  private final SocketAddress localAddress = new AnonymousInProcessSocketAddress();

  /** The one on the builder's address, and then the one for local calls, if there is one. */
  private final List<Server> servers = new ArrayList<>();

  /** Guarded by this. */
  private boolean closed;

  /** Listens on a socket. Port 0 picks a free one. */
  public static Builder on(InetSocketAddress address) {
    return new Builder(address);
  }

  /** Is reached by the in-process channels of this name. */
  public static Builder inProcess(String name) {
    return new Builder(new InProcessSocketAddress(name));
  }

  private RpcServer(Builder options) {
    backend = new Backend(options.limits, MemoryBudget.forHeap(options.heap), options.observers);
    health = new Health(backend);
    calls = new OpenCalls(backend);
    ServerBuilder<?> builder;
    if (options.address instanceof InetSocketAddress socket) {
      NettyTransport transport = new NettyTransport(socket, options.limits);
      netty = transport;
      builder = transport.newServer(options.credentials);
      builder.addStreamTracerFactory(new LargeRequests(options.limits));
      builder.addTransportFilter(
          calls.connections(
              peer -> transport.isSurplus(peer.get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR))));
    } else {
      netty = null;
      // A direct executor would run the server on its clients' threads, under their locks.
      builder = InProcessServerBuilder.forAddress(options.address).executor(backend.blocking());
      builder.addTransportFilter(calls.connections(connection -> false));
    }
    options.transportFilters.forEach(builder::addTransportFilter);

    List<ServerServiceDefinition> services =
        services(backend, health, options).stream()
            .map(service -> RequestDecoding.applyTo(service.bindService(), backend))
            .toList();
    servers.add(build(builder, services, options));
    if (options.localCalls) {
      // Not directExecutor(), with which gRPC would assume that one thread delivers every event.
      ServerBuilder<?> local =
          InProcessServerBuilder.forAddress(localAddress).executor(Runnable::run);
      servers.add(build(local.addTransportFilter(calls.sharedConnections()), services, options));
    }
  }

  private Server build(
      ServerBuilder<?> builder, List<ServerServiceDefinition> services, Builder options) {
    builder.addServices(services);
    // gRPC runs the interceptor that was added last first.
    builder.intercept(calls).addStreamTracerFactory(OpenCalls.ROOT_CONTEXTS);
    for (int i = options.interceptors.size() - 1; i >= 0; i--) {
      builder.intercept(options.interceptors.get(i));
    }
    return builder.build();
  }

  @SuppressWarnings("deprecation") // grpcurl up to 1.8.7 knows only v1alpha reflection.
  private static List<BindableService> services(Backend backend, Health health, Builder options) {
    Writes writes = new Writes(backend);
    List<BindableService> services =
        new ArrayList<>(
            List.of(
                new PrefixSearchService(backend, writes),
                new IndexService(backend, writes),
                health.service(),
                ProtoReflectionServiceV1.newInstance(),
                io.grpc.protobuf.services.ProtoReflectionService.newInstance()));
    options.services.forEach(factory -> services.add(factory.apply(backend)));
    return services;
  }

  /** Starts serving from a recovered log. Call it once. The caller still closes the log. */
  public void serve(ChangeLog log) {
    backend.serve(log);
    health.update();
  }

  /** The socket that the server listens on. An in-process server has none. */
  public InetSocketAddress address() {
    if (servers.get(0).getListenSockets().get(0) instanceof InetSocketAddress socket) {
      return socket;
    }
    throw new IllegalStateException("an in-process server has no address");
  }

  public List<ServerServiceDefinition> services() {
    return servers.get(0).getServices();
  }

  public ServerLimits limits() {
    return backend.limits();
  }

  public MemoryBudget memory() {
    return backend.memory();
  }

  /** What the health service says. */
  public boolean isServing() {
    return backend.isServing() && !servers.get(0).isShutdown();
  }

  /**
   * Opens a channel to a server that was built with {@link Builder#localCalls}. Its calls pass
   * every interceptor, and run on the caller's thread as others do on a transport thread. The
   * caller shuts it down.
   */
  public ManagedChannel newLocalChannel() {
    return InProcessChannelBuilder.forAddress(localAddress).disableRetry().directExecutor().build();
  }

  public void awaitTermination() throws InterruptedException {
    servers.get(0).awaitTermination();
  }

  /**
   * Stops within about five seconds, whatever the clients do. Calls that are under way get a moment
   * to finish, and the rest end as UNAVAILABLE.
   */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    health.stop();
    servers.forEach(Server::shutdown);
    calls.endPerpetual();
    // An interrupt must not leave the port or the threads behind, so it is noted for later.
    boolean interrupted = Thread.interrupted();
    interrupted |= await(() -> awaitCalls(GRACE));
    calls.endAll();
    interrupted |= await(() -> awaitCalls(PATIENCE));
    servers.forEach(Server::shutdownNow);
    interrupted |= await(() -> awaitCalls(PATIENCE));
    if (netty != null) {
      netty.close();
    }
    interrupted |= await(() -> backend.threads().stop(PATIENCE));
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void awaitCalls(Duration time) throws InterruptedException {
    long deadline = System.nanoTime() + time.toNanos();
    for (Server server : servers) {
      server.awaitTermination(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
  }

  private interface Wait {
    void run() throws InterruptedException;
  }

  /** Returns whether the wait was interrupted. */
  private static boolean await(Wait wait) {
    try {
      wait.run();
      return false;
    } catch (InterruptedException e) {
      return true;
    }
  }

  /** Gathers what the wiring adds to a server. */
  public static final class Builder {
    private final SocketAddress address;
    private final List<ServerInterceptor> interceptors = new ArrayList<>();
    private final List<ServerTransportFilter> transportFilters = new ArrayList<>();
    private final List<QueryObserver> observers = new ArrayList<>();
    private final List<Function<Backend, BindableService>> services = new ArrayList<>();
    private ServerCredentials credentials = InsecureServerCredentials.create();
    private ServerLimits limits = ServerLimits.DEFAULT;
    private long heap = Runtime.getRuntime().maxMemory();
    private boolean localCalls;

    private Builder(SocketAddress address) {
      this.address = address;
    }

    /** The default is plaintext. */
    public Builder credentials(ServerCredentials credentials) {
      this.credentials = credentials;
      return this;
    }

    public Builder limits(ServerLimits limits) {
      this.limits = limits;
      return this;
    }

    /** The size from which the {@link MemoryBudget} is derived. The default is the JVM's heap. */
    public Builder heap(long bytes) {
      this.heap = bytes;
      return this;
    }

    /**
     * Adds an interceptor for every service, health and reflection included. The first added runs
     * first. It runs on a transport thread, so it must not block.
     */
    public Builder intercept(ServerInterceptor interceptor) {
      interceptors.add(interceptor);
      return this;
    }

    /** Also takes calls from this process, through {@link #newLocalChannel}. */
    public Builder localCalls() {
      this.localCalls = true;
      return this;
    }

    public Builder transportFilter(ServerTransportFilter filter) {
      transportFilters.add(filter);
      return this;
    }

    public Builder observer(QueryObserver observer) {
      observers.add(observer);
      return this;
    }

    /** Adds a service. The factory is called once, by {@link #start}. */
    public Builder service(Function<Backend, BindableService> factory) {
      services.add(factory);
      return this;
    }

    /**
     * Starts listening, as NOT_SERVING.
     *
     * @throws IOException with a message of one line, if the address cannot be had
     */
    public RpcServer start() throws IOException {
      RpcServer started = new RpcServer(this);
      try {
        for (Server server : started.servers) {
          server.start();
        }
      } catch (IOException e) {
        started.close();
        throw started.netty == null ? e : started.netty.explain(e);
      }
      return started;
    }
  }
}
