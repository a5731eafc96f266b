package dev.prefixd.server.http;

import dev.prefixd.server.rpc.memory.Backlog;
import dev.prefixd.server.rpc.memory.Lease;
import dev.prefixd.server.rpc.memory.MemoryBudget;
import dev.prefixd.server.rpc.memory.Share;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.util.ArrayList;
import java.util.List;

/**
 * Counts what a connection holds beside its requests' bodies, and closes it when the budget has no
 * room: the lines that Netty has decoded, and the responses that the client has not read.
 *
 * <p>It stands before the decoder, because that shows nothing of a head until the head is whole.
 */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing waits for a connection to close.
final class ConnectionMemory extends ChannelInboundHandlerAdapter {
  /** Enough for a browser's request. */
  private static final int UNCOUNTED_BYTES = 8 << 10;

  /** The decoder's buffer, which doubles, and the text that it makes. */
  private static final int COPIES = 3;

  private static final int LINE_BYTES = 160;

  private final Share share;
  private final Backlog.Reader reader;

  /** Kept until the end, since the decoder's buffer never shrinks. */
  private final List<Lease> leases = new ArrayList<>(0);

  private long allowed = UNCOUNTED_BYTES;
  private long held;
  private boolean exchangeEnded;

  ConnectionMemory(MemoryBudget budget, Channel socket) {
    share = budget.queries();
    reader = budget.unread().new Reader(socket::close);
  }

  /** These bytes of the input turned out to be part of a body. */
  void discount(ByteBuf body) {
    held -= cost(body);
  }

  void exchangeEnded() {
    exchangeEnded = true;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object input) {
    // The socket is not read while requests wait, so by now the earlier ones are gone.
    held = (exchangeEnded ? 0 : held) + cost((ByteBuf) input);
    exchangeEnded = false;
    context.fireChannelRead(input);
    if (held > allowed && context.channel().isActive()) {
      Lease more = share.tryReserve(held - allowed + UNCOUNTED_BYTES);
      if (more == null) {
        context.close();
      } else {
        leases.add(more);
        allowed = held + UNCOUNTED_BYTES;
      }
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    Channel socket = context.channel();
    reader.caughtUp();
    if (socket.isActive() && !socket.isWritable()) {
      reader.add(socket.bytesBeforeWritable() + socket.config().getWriteBufferLowWaterMark());
    }
    context.fireChannelWritabilityChanged();
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    reader.caughtUp();
    leases.forEach(Lease::release);
    context.fireChannelInactive();
  }

  private static long cost(ByteBuf input) {
    long cost = (long) COPIES * input.readableBytes();
    int end = input.writerIndex();
    int at = input.indexOf(input.readerIndex(), end, (byte) '\n');
    for (; at >= 0; at = input.indexOf(at + 1, end, (byte) '\n')) {
      cost += LINE_BYTES;
    }
    return cost;
  }
}
