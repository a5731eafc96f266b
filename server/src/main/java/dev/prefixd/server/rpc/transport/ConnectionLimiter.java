package dev.prefixd.server.rpc.transport;

import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import java.net.SocketAddress;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Counts connections as they are accepted. Closing one at once would tell its client nothing, so a
 * few surplus ones are kept just long enough for their calls to be refused with the reason.
 */
final class ConnectionLimiter extends ChannelInboundHandlerAdapter {
  static final int MAX_SURPLUS = 64;
  private static final int SURPLUS_SECONDS = 3;

  private final long limit;
  private final AtomicLong admitted = new AtomicLong();
  private final Set<SocketAddress> surplus = ConcurrentHashMap.newKeySet();

  ConnectionLimiter(long limit) {
    this.limit = limit;
  }

  boolean isSurplus(@Nullable SocketAddress peer) {
    return peer != null && surplus.contains(peer);
  }

  /** What a listening channel reads is connections, on one thread. */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing depends on how these futures end.
  public void channelRead(ChannelHandlerContext context, Object accepted) {
    Channel connection = (Channel) accepted;
    SocketAddress peer = connection.remoteAddress();
    if (admitted.get() < limit) {
      admitted.incrementAndGet();
      connection.closeFuture().addListener(closed -> admitted.decrementAndGet());
    } else if (peer != null && surplus.size() < MAX_SURPLUS && surplus.add(peer)) {
      connection.closeFuture().addListener(closed -> surplus.remove(peer));
      context.executor().schedule(() -> connection.close(), SURPLUS_SECONDS, TimeUnit.SECONDS);
    } else {
      // The only way to close a channel that has no event loop yet.
      connection.unsafe().closeForcibly();
      return;
    }
    context.fireChannelRead(connection);
  }
}
