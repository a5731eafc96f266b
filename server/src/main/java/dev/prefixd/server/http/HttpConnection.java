package dev.prefixd.server.http;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One client's connection. It runs one {@link Exchange} at a time, and closes when the client is
 * too slow. Everything here and in an exchange runs on the connection's event loop.
 *
 * <p>Between exchanges the client has the stall timeout to read the last response and send the next
 * request's headers. During one, the gRPC server times the client, as it does for any call.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends in channelInactive.
final class HttpConnection extends ChannelInboundHandlerAdapter {
  private static final Logger logger = LoggerFactory.getLogger(HttpConnection.class);

  /**
   * How long the rest of a refused request is read and dropped. Closing on unread input would reset
   * the connection, and the client might never see the refusal.
   */
  private static final long LINGER_NANOS = Duration.ofSeconds(2).toNanos();

  interface Handler {
    /**
     * Responds, now or later.
     *
     * @throws Refusal to respond with an error
     */
    void handle(Exchange exchange);
  }

  private final Handler handler;
  private final ConnectionMemory memory;
  private final long stallNanos;

  /** Pipelined requests that await their turn. The socket is not read while there are any. */
  private final Queue<HttpObject> unread = new ArrayDeque<>();

  private @Nullable Exchange current;
  private @Nullable Future<?> timer;
  private boolean timed;
  private long deadline;
  private boolean closing;
  private boolean advancing;

  /** The client has half-closed. It is still owed the responses to its whole requests. */
  private boolean inputEnded;

  HttpConnection(Handler handler, ConnectionMemory memory, Duration stallTimeout) {
    this.handler = handler;
    this.memory = memory;
    this.stallNanos = stallTimeout.toNanos();
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    context.channel().config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
    closeAfter(stallNanos);
    // Polling spares each request the scheduling and cancelling of a timeout of its own.
    long period = Math.min(stallNanos, LINGER_NANOS) / 4;
    timer =
        context
            .executor()
            .scheduleAtFixedRate(() -> closeIfLate(context), period, period, NANOSECONDS);
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (message instanceof HttpContent body) {
      memory.discount(body.content());
    }
    unread.add((HttpObject) message);
    advance(context);
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (context.channel().isWritable()) {
      if (current != null) {
        current.onWritable();
      }
      advance(context);
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      inputEnded = true;
      advance(context);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    closing = true;
    if (timer != null) {
      timer.cancel(false);
    }
    if (current != null) {
      current.abort();
    }
    unread.forEach(ReferenceCountUtil::release);
    unread.clear();
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof IOException || cause instanceof DecoderException) {
      logger.debug("closing the connection of {}", context.channel().remoteAddress(), cause);
    } else {
      logger.error("An HTTP request failed unexpectedly", cause);
    }
    context.close();
  }

  private void advance(ChannelHandlerContext context) {
    // An exchange that responds at once calls back here, which must not deepen the stack.
    if (advancing) {
      return;
    }
    advancing = true;
    try {
      while (!unread.isEmpty() && mayRead(context, unread.element())) {
        read(context, unread.remove());
      }
    } finally {
      advancing = false;
    }
    if (!inputEnded) {
      context.channel().config().setAutoRead(unread.isEmpty());
    } else if (unread.isEmpty() && (current == null || current.awaitsBody())) {
      context.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
    } else if (current != null && current.request().method().equals(HttpMethod.GET)) {
      // A browser that has dropped its query looks the same, and that query should stop.
      closeAfter(LINGER_NANOS);
    }
  }

  private boolean mayRead(ChannelHandlerContext context, HttpObject next) {
    return closing
        || !(next instanceof HttpRequest)
        || (current == null && context.channel().isWritable());
  }

  private void read(ChannelHandlerContext context, HttpObject part) {
    try {
      if (part instanceof HttpRequest request && !closing) {
        timed = false;
        current = new Exchange(context, request, outcome -> finished(context, outcome));
      }
      if (current != null) {
        deliver(part, current);
      }
    } finally {
      ReferenceCountUtil.release(part);
    }
  }

  private void deliver(HttpObject part, Exchange exchange) {
    try {
      if (part.decoderResult().isFailure()) {
        exchange.closeAfterResponse();
        throw Refusal.malformed(part.decoderResult().cause());
      }
      if (part instanceof HttpRequest) {
        exchange.checkHead();
        handler.handle(exchange);
      }
      if (part instanceof HttpContent content) {
        exchange.onBody(content.content(), part instanceof LastHttpContent);
      }
    } catch (Refusal refusal) {
      exchange.refuse(refusal);
    }
  }

  private void finished(ChannelHandlerContext context, Exchange.Ending outcome) {
    current = null;
    memory.exchangeEnded();
    closing |= outcome != Exchange.Ending.KEEP_ALIVE;
    closeAfter(outcome == Exchange.Ending.LINGER ? LINGER_NANOS : stallNanos);
    advance(context);
  }

  private void closeAfter(long nanos) {
    timed = true;
    deadline = System.nanoTime() + nanos;
  }

  private void closeIfLate(ChannelHandlerContext context) {
    if (timed && System.nanoTime() - deadline >= 0) {
      context.close();
    }
  }
}
