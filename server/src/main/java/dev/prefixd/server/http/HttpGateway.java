package dev.prefixd.server.http;

import dev.prefixd.server.model.Daemons;
import dev.prefixd.server.rpc.RpcServer;
import dev.prefixd.server.rpc.access.Tls;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.transport.ConnectionLimiter;
import io.grpc.ManagedChannel;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** The HTTP port of a server. It speaks HTTP/1.1. */
public final class HttpGateway implements AutoCloseable {
  /** Room for the longest prefix with every byte escaped, and for tags beside it. */
  static final int MAX_REQUEST_LINE_BYTES = 32 << 10;

  /** Browsers send the cookies of every port of a host, so this is generous. */
  static final int MAX_HEADER_BYTES = 32 << 10;

  private final RpcServer rpc;
  private final @Nullable SslContext ssl;
  private final Router router;
  private final ConnectionLimiter limiter;
  private final HttpListener listener;

  /** Converting a body takes several times its size, so large ones are converted one at a time. */
  private final ExecutorService converter =
      Executors.newSingleThreadExecutor(Daemons.named("http-bodies"));

  /** One for each event loop, since calls on one channel start under one lock. */
  private final Map<Executor, ManagedChannel> channels = new ConcurrentHashMap<>();

  /**
   * Starts listening.
   *
   * @param rpc built with {@link RpcServer.Builder#localCalls}
   * @param tokens whether {@code rpc} asks for tokens
   * @throws IOException with a message of one line, if the address cannot be had
   */
  public HttpGateway(HttpSettings settings, RpcServer rpc, @Nullable Tls tls, boolean tokens)
      throws IOException {
    this.rpc = rpc;
    ssl = tls == null ? null : sslContext(tls);
    router =
        new Router(
            new SitePolicy(settings, tls != null, tokens),
            new Assets(rpc.address().getPort(), tls),
            rpc,
            converter);
    limiter = new ConnectionLimiter(rpc.limits().get(Limit.CONNECTIONS));
    listener = new HttpListener(settings.address(), limiter, this::accept);
  }

  public int port() {
    return listener.port();
  }

  private void accept(Channel socket) {
    if (ssl != null) {
      socket.pipeline().addLast(ssl.newHandler(socket.alloc()));
    }
    HttpDecoderConfig decoding =
        new HttpDecoderConfig()
            .setMaxInitialLineLength(MAX_REQUEST_LINE_BYTES)
            .setMaxHeaderSize(MAX_HEADER_BYTES);
    ManagedChannel services =
        channels.computeIfAbsent(socket.eventLoop(), loop -> rpc.newLocalChannel());
    HttpConnection.Handler handler =
        limiter.isSurplus(socket.remoteAddress())
            ? router::routeSurplus
            : exchange -> router.route(exchange, services);
    ConnectionMemory memory = new ConnectionMemory(rpc.memory(), socket);
    socket
        .pipeline()
        .addLast(
            memory,
            new HttpServerCodec(decoding),
            new HttpConnection(handler, memory, rpc.limits().stallTimeout()));
  }

  private static SslContext sslContext(Tls tls) throws IOException {
    SslContextBuilder ssl = SslContextBuilder.forServer(tls.identity());
    if (tls.clientAuthorities() != null) {
      ssl.trustManager(tls.clientAuthorities()).clientAuth(ClientAuth.REQUIRE);
    }
    return ssl.build();
  }

  /** Drops every connection. Close the gRPC server first, to let the calls under way finish. */
  @Override
  public void close() {
    listener.close();
    converter.shutdownNow();
    channels.values().forEach(ManagedChannel::shutdownNow);
  }
}
