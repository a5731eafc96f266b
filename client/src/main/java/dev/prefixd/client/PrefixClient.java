package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import dev.prefixd.client.Session.Interception;
import dev.prefixd.v1.GetServerInfoRequest;
import dev.prefixd.v1.ListIndexesRequest;
import io.grpc.Channel;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a prefixd server or cluster. Make one, share it between threads, and close it.
 *
 * <pre>{@code
 * try (PrefixClient client = PrefixClient.connect("localhost:50051")) {
 *   Index cities = client.createIndex("cities");
 *   cities.put("Paris", 2_100_000);
 *   List<Suggestion> best = cities.suggest("par");
 * }
 * }</pre>
 *
 * <p>Calls are spread over the healthy nodes, and retried within their timeout when a node fails; a
 * write is applied once however often it is sent. A client sees its own writes, and never older
 * data than it has seen before.
 */
public final class PrefixClient implements AutoCloseable {
  private final Session session;
  private final Channel lent;

  private PrefixClient(Session session) {
    this.session = session;
    this.lent =
        session.ownsChannel()
            ? ClientInterceptors.intercept(session.channel, new ExplainedFailures(session))
            : session.channel;
  }

  /** Returns a client without TLS or a token. See {@link #builder(String)}. */
  public static PrefixClient connect(String servers) {
    return builder(servers).build();
  }

  /** Returns a client on the caller's own channel. See {@link #builder(Channel)}. */
  public static PrefixClient connect(Channel channel) {
    return builder(channel).build();
  }

  /**
   * Starts to configure a client. It connects at its first call.
   *
   * @param servers {@code HOST:PORT}, or several that commas separate. The port defaults to 50051,
   *     and every IP address of a name counts as a node. A gRPC target URI works too.
   */
  public static Builder builder(String servers) {
    return new Builder(requireNonNull(servers, "servers"), null);
  }

  /**
   * Starts to configure a client on the caller's own channel, which it leaves open. TLS, keepalive
   * and the choice of node are then the channel's business. Each call is a gRPC call of its own,
   * made in its caller's context, since the channel may have interceptors.
   */
  public static Builder builder(Channel channel) {
    return new Builder(null, requireNonNull(channel, "channel"));
  }

  /** Returns the index of this name, without asking the server whether it exists. */
  public Index index(String name) {
    return new Index(calls(name));
  }

  /** Returns the index {@code default}, which always exists. */
  public Index defaultIndex() {
    return index("");
  }

  /** Creates an index with the {@linkplain IndexOptions#defaults default options}. */
  public Index createIndex(String name) {
    return createIndex(name, IndexOptions.defaults());
  }

  /** The asynchronous form of {@link #createIndex(String)}. */
  public CompletableFuture<Index> createIndexAsync(String name) {
    return createIndexAsync(name, IndexOptions.defaults());
  }

  /**
   * Creates an empty index, whose name matches {@code [a-z0-9][a-z0-9_-]{0,63}}.
   *
   * @throws PrefixException.AlreadyExists if the name is taken
   */
  public Index createIndex(String name, IndexOptions options) {
    return calls(name).create(options).await();
  }

  /** The asynchronous form of {@link #createIndex(String, IndexOptions)}. */
  public CompletableFuture<Index> createIndexAsync(String name, IndexOptions options) {
    return Call.async(() -> calls(name).create(options));
  }

  /**
   * Returns an index, and creates it first if there is none. One that exists keeps its options,
   * even if they differ. Many programs may call this at once as they start.
   */
  public Index createIndexIfAbsent(String name, IndexOptions options) {
    return calls(name).createIfAbsent(options).await();
  }

  /** The asynchronous form of {@link #createIndexIfAbsent(String, IndexOptions)}. */
  public CompletableFuture<Index> createIndexIfAbsentAsync(String name, IndexOptions options) {
    return Call.async(() -> calls(name).createIfAbsent(options));
  }

  /** Describes one of the servers. One before 1.2.0 fails with the code UNIMPLEMENTED. */
  public ServerInfo serverInfo() {
    return describeServer().await();
  }

  /** The asynchronous form of {@link #serverInfo()}. */
  public CompletableFuture<ServerInfo> serverInfoAsync() {
    return Call.async(() -> describeServer());
  }

  /** Describes the indexes that this client may use, by name. */
  public List<IndexInfo> listIndexes() {
    return list().await();
  }

  /** The asynchronous form of {@link #listIndexes}. */
  public CompletableFuture<List<IndexInfo>> listIndexesAsync() {
    return Call.async(this::list);
  }

  /**
   * Deletes an index, other than {@code default}, and its entries.
   *
   * @throws PrefixException.NotFound if there is none
   */
  public void deleteIndex(String name) {
    calls(name).drop().await();
  }

  /** The asynchronous form of {@link #deleteIndex}. */
  public CompletableFuture<@Nullable Void> deleteIndexAsync(String name) {
    return Call.<@Nullable Void>async(() -> calls(name).drop());
  }

  /** Returns the newest revision that this client has seen, or 0. */
  public long revision() {
    return session.revisions.newest();
  }

  /** Makes reads wait for another client's {@link #revision()}, so that they see its writes. */
  public void advanceRevision(long revision) {
    session.revisions.saw(revision);
  }

  /**
   * Forgets the revisions seen, so that reads accept whatever a server holds.
   *
   * <p>A server that restarts empty or from a backup is behind its clients, and to a reader it
   * looks like a lagging replica: reads fail with {@link PrefixException.ServerBehind} rather than
   * go back in time. Any successful write ends that by itself; a client that only reads calls this.
   */
  public void resetRevision() {
    session.revisions.reset();
  }

  /**
   * Returns the channel, with its TLS, token and balancing, for the generated stubs of services
   * that the SDK does not wrap. Calls on it get no timeout, retry or revision.
   *
   * @see PrefixException#from
   */
  public Channel channel() {
    return lent;
  }

  /** Cancels the calls in progress and releases the connections. Later calls fail. */
  @Override
  public void close() {
    session.close();
  }

  private IndexCalls calls(String index) {
    return new IndexCalls(session, index);
  }

  private Call<ServerInfo> describeServer() {
    return UnaryCall.read(
        session,
        session.timeout,
        Methods.GET_SERVER_INFO,
        revision -> GetServerInfoRequest.getDefaultInstance(),
        reply -> new ServerInfo(reply.getVersion()));
  }

  private Call<List<IndexInfo>> list() {
    return UnaryCall.read(
        session,
        session.timeout,
        Methods.LIST_INDEXES,
        revision -> ListIndexesRequest.newBuilder().setMinRevision(revision).build(),
        reply -> reply.getIndexesList().stream().map(IndexInfo::new).toList());
  }

  /** Configures a client. */
  public static final class Builder {

    private final @Nullable String servers;
    private final @Nullable Channel channel;
    private boolean tls;
    private @Nullable Path trusted;
    private PemFiles.@Nullable IdentityFiles identity;
    private @Nullable String serverName;
    private @Nullable BearerToken token;
    private Duration timeout = Duration.ofSeconds(10);
    private Duration patience = Duration.ofSeconds(1);
    private boolean trackRevisions = true;
    private boolean checkHealth = true;
    private Executor callbacks = Threads.CALLBACKS;
    private final List<ClientInterceptor> interceptors = new ArrayList<>();
    private Interception interception;

    private Builder(@Nullable String servers, @Nullable Channel channel) {
      this.servers = servers;
      this.channel = channel;
      this.interception = channel == null ? Interception.NONE : Interception.POSSIBLE;
    }

    /**
     * Uses TLS, and trusts the JVM's certificate authorities unless others are given.
     *
     * @throws IllegalStateException on a caller's own channel, as from every TLS setting
     */
    public Builder tls() {
      if (channel != null) {
        throw new IllegalStateException("set up TLS on the channel that you pass in");
      }
      tls = true;
      return this;
    }

    /** Uses TLS, and trusts only the certificates in a PEM file, which is re-read every 10 s. */
    public Builder trustedCertificates(Path file) {
      trusted = requireNonNull(file, "file");
      return tls();
    }

    /**
     * Uses mutual TLS, with a certificate chain and its unencrypted RSA or EC key from PEM files,
     * which are re-read every 10 s. The key may be PKCS#8, PKCS#1 or SEC1, and may share the
     * chain's file.
     */
    public Builder clientCertificate(Path chain, Path key) {
      identity =
          new PemFiles.IdentityFiles(requireNonNull(chain, "chain"), requireNonNull(key, "key"));
      return tls();
    }

    /**
     * Uses TLS, and expects this name in servers' certificates instead of their addresses' hosts.
     */
    public Builder serverName(String name) {
      serverName = requireNonNull(name, "name");
      return tls();
    }

    /** Sends a bearer token with every call. Without TLS it travels in the clear. */
    public Builder token(String token) {
      this.token = BearerToken.fixed(token);
      return this;
    }

    /** Asks for a bearer token whenever a call or stream starts, so that it can be rotated. */
    public Builder token(Supplier<String> tokens) {
      this.token = BearerToken.supplied(tokens);
      return this;
    }

    /**
     * Sets how long a call may take, retries included, and a search may wait for each batch. The
     * default is 10 s. Loads and compactions take as long as {@link Index#withTimeout} says.
     */
    public Builder timeout(Duration timeout) {
      this.timeout = Arguments.timeout(timeout);
      return this;
    }

    /**
     * Sets whether reads wait for the newest revision that the client has seen, as they do by
     * default. If not, a node answers from whatever it holds, which may lack the client's writes.
     */
    public Builder trackRevisions(boolean track) {
      trackRevisions = track;
      return this;
    }

    /**
     * Sets whether calls avoid nodes whose health is not SERVING, as they do by default. A tool
     * that inspects such a node turns this off. It has no effect on a caller's own channel.
     */
    public Builder checkHealth(boolean check) {
      checkHealth = check;
      return this;
    }

    /**
     * Sets where futures complete, and subscribers and listeners run. The default is a small pool
     * that all clients share; give callbacks that block for long an executor of their own. {@code
     * Runnable::run} saves a hand-over by using the transport's thread, where a callback that
     * blocks stalls every call.
     */
    public Builder callbackExecutor(Executor executor) {
      callbacks = Threads.neverRejecting(requireNonNull(executor, "executor"));
      return this;
    }

    /**
     * Adds interceptors, such as a tracer's; as in gRPC, the last one added runs first. Each
     * attempt of each call is then a gRPC call of its own, made in its caller's {@link
     * io.grpc.Context}, and a read ends by that context's deadline if that comes before its
     * timeout. A write does not, so that its outcome is learned.
     */
    public Builder interceptors(ClientInterceptor... interceptors) {
      this.interceptors.addAll(List.of(interceptors));
      interception = Interception.CHOSEN;
      return this;
    }

    /** Lets tests share streams on an in-process channel. */
    Builder uninterceptedChannel() {
      interception = Interception.NONE;
      return this;
    }

    /** Lets tests decide whether a slow answer counts as silence. */
    Builder patience(Duration patience) {
      this.patience = patience;
      return this;
    }

    /**
     * Returns the client.
     *
     * @throws IllegalArgumentException if an address is malformed
     * @throws UncheckedIOException if a PEM file cannot be read or holds something else
     * @throws IllegalStateException if grpc-java is older than 1.60
     */
    public PrefixClient build() {
      GrpcVersion.check();
      Connection connection =
          servers == null
              ? null
              : new Connection(
                  servers, tls ? new PemFiles(trusted, identity) : null, serverName, checkHealth);
      Channel bare = connection == null ? requireNonNull(channel) : connection.channel;
      Channel watched = ClientInterceptors.intercept(bare, interceptors);
      Channel configured = token == null ? watched : ClientInterceptors.intercept(watched, token);
      return new PrefixClient(
          new Session(
              configured,
              connection,
              timeout,
              patience,
              callbacks,
              new Revisions(trackRevisions),
              interception));
    }
  }
}
