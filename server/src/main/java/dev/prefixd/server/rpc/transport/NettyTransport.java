package dev.prefixd.server.rpc.transport;

import dev.prefixd.server.model.Limits;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.backend.ThreadPools;
import io.grpc.ServerBuilder;
import io.grpc.ServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.ServerChannel;
import io.grpc.netty.shaded.io.netty.channel.epoll.Epoll;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollIoHandler;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.nio.NioIoHandler;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.grpc.netty.shaded.io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The gRPC port: its event loops, and how its connections behave. gRPC takes these settings only as
 * classes of the Netty that it has shaded, so this is the one class that uses that.
 */
public final class NettyTransport implements AutoCloseable {
  /** Clients ping every 30 s, calls or no calls. */
  private static final int PERMITTED_PING_SECONDS = 10;

  private static final int OWN_PING_SECONDS = 60;
  private static final int PING_TIMEOUT_SECONDS = 20;
  private static final int HANDSHAKE_SECONDS = 20;

  /**
   * What a client may send on a stream that the server is not reading. Fixing it bounds a stalled
   * stream's input, and turns off the pings with which gRPC would tune it.
   */
  private static final int INBOUND_WINDOW_BYTES = 128 << 10;

  /** On a transport thread, its event loop. */
  private static final ThreadLocal<Executor> OWN_LOOP =
      ThreadLocal.withInitial(() -> Runnable::run);

  private final InetSocketAddress address;
  private final ServerLimits limits;
  private final ConnectionLimiter limiter;
  private final EventLoopGroup acceptor;

  /** Queries run on these threads and none of them blocks, so there is one for each core. */
  private final EventLoopGroup workers;

  public NettyTransport(InetSocketAddress address, ServerLimits limits) {
    this.acceptor = loops("prefixd-transport-accept", 1);
    this.workers = loops("prefixd-transport", ThreadPools.CORES);
    this.address = address;
    this.limits = limits;
    this.limiter = new ConnectionLimiter(limits.get(Limit.CONNECTIONS));
    workers.forEach(loop -> loop.execute(() -> OWN_LOOP.set(loop)));
  }

  /**
   * Runs tasks on this transport thread, once it has flushed its output. Asked on any other thread,
   * it gives an executor that runs them at once.
   */
  public static Executor ownLoop() {
    return OWN_LOOP.get();
  }

  public ServerBuilder<?> newServer(ServerCredentials credentials) {
    // HTTP/2's own limit makes clients queue in silence. It is set above ours, which refuses calls
    // with a reason, and is left to stop the clients that do not close their refused streams.
    long streams = Math.min(limits.get(Limit.STREAMS_PER_CONNECTION), 1 << 29);
    return NettyServerBuilder.forAddress(address, credentials)
        .channelFactory(this::newListeningChannel)
        .bossEventLoopGroup(acceptor)
        .workerEventLoopGroup(workers)
        .directExecutor()
        .flowControlWindow(INBOUND_WINDOW_BYTES)
        .maxInboundMessageSize(Limits.MAX_MESSAGE_BYTES)
        .maxConcurrentCallsPerConnection((int) (2 * streams))
        .handshakeTimeout(HANDSHAKE_SECONDS, TimeUnit.SECONDS)
        .permitKeepAliveTime(PERMITTED_PING_SECONDS, TimeUnit.SECONDS)
        .permitKeepAliveWithoutCalls(true)
        .keepAliveTime(OWN_PING_SECONDS, TimeUnit.SECONDS)
        .keepAliveTimeout(PING_TIMEOUT_SECONDS, TimeUnit.SECONDS);
  }

  /** Whether the connection from this peer is past the limit, and must only be refused. */
  public boolean isSurplus(@Nullable SocketAddress peer) {
    return limiter.isSurplus(peer);
  }

  /** Puts a failure to bind into one line. */
  public IOException explain(IOException failure) {
    return new BindFailure(address, failure);
  }

  @Override
  public void close() {
    var accepting = acceptor.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    var working = workers.shutdownGracefully(0, 1, TimeUnit.SECONDS);
    accepting.awaitUninterruptibly(500, TimeUnit.MILLISECONDS);
    working.awaitUninterruptibly(500, TimeUnit.MILLISECONDS);
  }

  private ServerChannel newListeningChannel() {
    ServerChannel channel =
        Epoll.isAvailable() ? new EpollServerSocketChannel() : new NioServerSocketChannel();
    channel.pipeline().addLast(new Admission());
    return channel;
  }

  private static EventLoopGroup loops(String name, int threads) {
    return new MultiThreadIoEventLoopGroup(
        threads,
        new DefaultThreadFactory(name, /* daemon= */ true),
        Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  }

  /** What a listening channel reads is connections, on one thread. */
  private final class Admission extends ChannelInboundHandlerAdapter {
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing depends on how these futures end.
    public void channelRead(ChannelHandlerContext context, Object accepted) {
      Channel connection = (Channel) accepted;
      SocketAddress peer = connection.remoteAddress();
      Runnable uncount = limiter.count(peer);
      if (uncount == null) {
        // The only way to close a channel that has no event loop yet.
        connection.unsafe().closeForcibly();
        return;
      }
      connection.closeFuture().addListener(closed -> uncount.run());
      if (limiter.isSurplus(peer)) {
        context
            .executor()
            .schedule(
                () -> connection.close(), ConnectionLimiter.SURPLUS_SECONDS, TimeUnit.SECONDS);
      }
      context.fireChannelRead(connection);
    }
  }
}
