package dev.prefixd.client;

import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.Status;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What the calls of one client share. */
final class Session {
  /** Whether users' interceptors see the calls. If they may, no two calls share a stream. */
  enum Interception {
    NONE,
    /** A caller's own channel may have some. */
    POSSIBLE,
    /** The builder was given some, and so reads also obey the caller's deadline. */
    CHOSEN
  }

  private static final long RECONNECT_INTERVAL = TimeUnit.MILLISECONDS.toNanos(500);

  final Channel channel;
  final Duration timeout;

  /** Nanoseconds after which a silent node is first suspected. */
  final long patience;

  final Executor callbacks;
  final Revisions revisions;
  final SuggestStreams suggestStreams = new SuggestStreams(this);
  final WriteStreams writeStreams = new WriteStreams(this);
  final RequestIds requestIds = new RequestIds();
  final LagProbe lagProbe = new LagProbe(this);
  final VersionCheck versions = new VersionCheck(this);
  final Interception interception;

  /**
   * The number of healthy nodes when a call last found one; 0 before, and on a caller's channel.
   */
  volatile int nodes;

  private final @Nullable Connection connection;
  private final Set<Rpc<?, ?>> open = ConcurrentHashMap.newKeySet();
  private volatile long lastReconnect = System.nanoTime();
  private volatile boolean heard;
  private volatile boolean closed;

  /** The connection is the channel's, unless the caller owns that. */
  Session(
      Channel channel,
      @Nullable Connection connection,
      Duration timeout,
      Duration patience,
      Executor callbacks,
      Revisions revisions,
      Interception interception) {
    this.channel = channel;
    this.connection = connection;
    this.timeout = timeout;
    this.patience = patience.toNanos();
    this.callbacks = callbacks;
    this.revisions = revisions;
    this.interception = interception;
  }

  /** Names the servers in messages. */
  String servers() {
    return connection == null ? channel.authority() : connection.servers;
  }

  boolean ownsChannel() {
    return connection != null;
  }

  boolean sharesStreams() {
    return interception == Interception.NONE;
  }

  /** Returns how long a read may take, given its own timeout and its caller's context. */
  Duration readTimeout(Duration own, Context context) {
    Deadline deadline = interception == Interception.CHOSEN ? context.getDeadline() : null;
    return deadline == null
        ? own
        : Duration.ofNanos(
            Math.min(own.toNanos(), Math.max(0, deadline.timeRemaining(TimeUnit.NANOSECONDS))));
  }

  String cannotReach(String reason) {
    return "cannot reach " + servers() + ": " + explain(reason);
  }

  /** Returns the reason as it is, unless it points to a mistake in the client's TLS settings. */
  String explain(String reason) {
    return connection == null ? reason : ConnectionFailures.explain(reason, connection.usesTls());
  }

  void opened(Rpc<?, ?> rpc) {
    open.add(rpc);
    if (closed) {
      rpc.cancel();
    }
  }

  void ended(Rpc<?, ?> rpc) {
    open.remove(rpc);
  }

  void heardFromServer() {
    heard = true;
  }

  boolean hasReachedServer() {
    return heard || nodes > 0;
  }

  /** gRPC backs off for up to two minutes, which would outlast a server's return by as long. */
  void hastenReconnect() {
    long now = System.nanoTime();
    if (connection != null && now - lastReconnect > RECONNECT_INTERVAL) {
      lastReconnect = now;
      connection.reconnectNow();
    }
  }

  boolean isClosed() {
    return closed;
  }

  static Status serverTooOld(String features) {
    return Status.UNIMPLEMENTED.withDescription(
        "the server is too old for " + features + "; upgrade it");
  }

  static PrefixException closedFailure() {
    return new PrefixException(Status.Code.CANCELLED, "the client is closed", null);
  }

  void close() {
    closed = true;
    open.forEach(Rpc::cancel);
    if (connection != null) {
      connection.close();
    }
  }
}
