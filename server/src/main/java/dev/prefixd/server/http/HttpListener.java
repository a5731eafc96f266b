package dev.prefixd.server.http;

import dev.prefixd.server.rpc.backend.ThreadPools;
import dev.prefixd.server.rpc.transport.BindFailure;
import dev.prefixd.server.rpc.transport.ConnectionLimiter;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The listening socket of the HTTP port, and the event loops of its connections. */
final class HttpListener implements AutoCloseable {
  private final boolean epoll = Epoll.isAvailable();
  private final IoHandlerFactory io =
      epoll ? EpollIoHandler.newFactory() : NioIoHandler.newFactory();
  private final EventLoopGroup acceptor = loops("prefixd-http-accept", 1);

  /** Queries run on these threads and none of them blocks, so there is one for each core. */
  private final EventLoopGroup workers = loops("prefixd-http", ThreadPools.CORES);

  private final int port;

  /** {@code setUp} gets each connection that the limiter keeps, on its event loop. */
  HttpListener(InetSocketAddress address, ConnectionLimiter limiter, Consumer<Channel> setUp)
      throws BindFailure {
    ChannelFuture bound =
        new ServerBootstrap()
            .group(acceptor, workers)
            .channel(epoll ? EpollServerSocketChannel.class : NioServerSocketChannel.class)
            .handler(new Admission(limiter))
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel socket) {
                    setUp.accept(socket);
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      close();
      throw new BindFailure(address, bound.cause());
    }
    port = ((InetSocketAddress) bound.channel().localAddress()).getPort();
  }

  int port() {
    return port;
  }

  @Override
  public void close() {
    List.of(
            acceptor.shutdownGracefully(0, 1, TimeUnit.SECONDS),
            workers.shutdownGracefully(0, 1, TimeUnit.SECONDS))
        .forEach(ended -> ended.awaitUninterruptibly(500, TimeUnit.MILLISECONDS));
  }

  private EventLoopGroup loops(String name, int threads) {
    return new MultiThreadIoEventLoopGroup(
        threads, new DefaultThreadFactory(name, /* daemon= */ true), io);
  }

  /** The gRPC port has the same handler, written for the classes of gRPC's own Netty. */
  private static final class Admission extends ChannelInboundHandlerAdapter {
    private final ConnectionLimiter limiter;

    Admission(ConnectionLimiter limiter) {
      this.limiter = limiter;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing depends on how these futures end.
    public void channelRead(ChannelHandlerContext listening, Object accepted) {
      Channel socket = (Channel) accepted;
      Runnable uncount = limiter.count(socket.remoteAddress());
      if (uncount == null) {
        socket.unsafe().closeForcibly();
        return;
      }
      socket.closeFuture().addListener(closed -> uncount.run());
      if (limiter.isSurplus(socket.remoteAddress())) {
        listening
            .executor()
            .schedule(() -> socket.close(), ConnectionLimiter.SURPLUS_SECONDS, TimeUnit.SECONDS);
      }
      listening.fireChannelRead(socket);
    }
  }
}
