package dev.prefixd.server.http;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.util.AsciiString;
import io.netty.util.ReferenceCountUtil;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One request and its response, which is sent whole or as a stream. Only the first one counts. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the connection.
final class Exchange {
  private static final AsciiString CONTENT_TYPE_OPTIONS = AsciiString.of("x-content-type-options");
  private static final AsciiString NO_SNIFFING = AsciiString.of("nosniff");

  private static final ChannelFutureListener SHUT_DOWN_OUTPUT =
      written -> ((DuplexChannel) written.channel()).shutdownOutput();

  /** What becomes of the connection after the response. */
  enum Ending {
    KEEP_ALIVE,
    /** It closes once the response has been written. */
    CLOSE,
    /** It sends no more, and closes in a moment, whatever is left to read or write. */
    LINGER
  }

  /** Hears of the request's body and of the client, until the response has ended. */
  interface Listener {
    /** The buffer is valid only during the call. May throw a {@link Refusal}. */
    void onBody(ByteBuf part, boolean last);

    void onWritable();

    /** The client has gone, or the request was refused. */
    void onAbort();
  }

  private final ChannelHandlerContext context;
  private final HttpRequest request;
  private final Consumer<Ending> onFinish;
  private final HttpHeaders responseHeaders = new DefaultHttpHeaders();

  private @Nullable Listener listener;
  private boolean bodyPending;
  private boolean keepAlive;
  private boolean finished;

  Exchange(ChannelHandlerContext context, HttpRequest request, Consumer<Ending> onFinish) {
    this.context = context;
    this.request = request;
    this.onFinish = onFinish;
    bodyPending =
        request.decoderResult().isFailure()
            || HttpUtil.getContentLength(request, 0L) > 0
            || HttpUtil.isTransferEncodingChunked(request);
    keepAlive = isHttp11() && HttpUtil.isKeepAlive(request);
    responseHeaders.set(CONTENT_TYPE_OPTIONS, NO_SNIFFING);
  }

  HttpRequest request() {
    return request;
  }

  /** After a head that is refused, nobody can be sure where the next request begins. */
  void checkHead() {
    try {
      RequestHead.normalize(request);
    } catch (Refusal refusal) {
      bodyPending = true;
      throw refusal;
    }
  }

  boolean awaitsBody() {
    return bodyPending;
  }

  @Nullable String header(CharSequence name) {
    return request.headers().get(name);
  }

  HttpHeaders responseHeaders() {
    return responseHeaders;
  }

  /** The event loop, on which every method must be called. */
  Executor executor() {
    return context.executor();
  }

  /** Asks for the body, and tells a client that waits for permission to send it. */
  void listen(Listener listener) {
    this.listener = listener;
    if (HttpUtil.is100ContinueExpected(request)) {
      context.writeAndFlush(
          new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
    }
  }

  void closeAfterResponse() {
    keepAlive = false;
  }

  ByteBufAllocator buffers() {
    return context.alloc();
  }

  void respond(HttpResponseStatus status, CharSequence contentType, byte[] body) {
    respond(status, contentType, Unpooled.wrappedBuffer(body));
  }

  /** Takes over the buffer. */
  void respond(HttpResponseStatus status, CharSequence contentType, ByteBuf body) {
    responseHeaders.set(HttpHeaderNames.CONTENT_TYPE, contentType);
    responseHeaders.setInt(HttpHeaderNames.CONTENT_LENGTH, body.readableBytes());
    respond(status, body);
  }

  /** For the statuses that have no body. */
  void respond(HttpResponseStatus status) {
    respond(status, Unpooled.EMPTY_BUFFER);
  }

  private void respond(HttpResponseStatus status, ByteBuf body) {
    finish(
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1, status, body, finalHeaders(), EmptyHttpHeaders.INSTANCE),
        bodyPending);
  }

  void refuse(Refusal refusal) {
    tellListenerToAbort();
    if (refusal.httpStatus().equals(HttpResponseStatus.UNAUTHORIZED)) {
      responseHeaders.set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
    }
    respond(refusal.httpStatus(), HttpHeaderValues.APPLICATION_JSON, refusal.toJson());
  }

  void startStream(CharSequence contentType) {
    responseHeaders.set(HttpHeaderNames.CONTENT_TYPE, contentType);
    if (isHttp11()) {
      responseHeaders.set(HttpHeaderNames.TRANSFER_ENCODING, HttpHeaderValues.CHUNKED);
    }
    context.write(
        new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK, finalHeaders()));
  }

  void write(ByteBuf part) {
    context.writeAndFlush(new DefaultHttpContent(part));
  }

  /** Whether the client has read enough of the stream for more to be written. */
  boolean isWritable() {
    return context.channel().isWritable();
  }

  /** A stream that failed while its client was not reading does not wait for it any longer. */
  void endStream(ByteBuf last, boolean failed) {
    finish(new DefaultLastHttpContent(last), bodyPending || (failed && !isWritable()));
  }

  void onBody(ByteBuf part, boolean last) {
    bodyPending &= !last;
    if (listener != null) {
      listener.onBody(part, last);
    }
  }

  void onWritable() {
    if (listener != null) {
      listener.onWritable();
    }
  }

  /** The connection has closed. */
  void abort() {
    finished = true;
    tellListenerToAbort();
  }

  private void tellListenerToAbort() {
    Listener told = listener;
    listener = null;
    if (told != null) {
      told.onAbort();
    }
  }

  private HttpHeaders finalHeaders() {
    keepAlive &= !bodyPending;
    if (!keepAlive) {
      responseHeaders.set(HttpHeaderNames.CONNECTION, HttpHeaderValues.CLOSE);
    }
    return responseHeaders;
  }

  private void finish(HttpObject last, boolean linger) {
    if (finished) {
      ReferenceCountUtil.release(last);
      return;
    }
    finished = true;
    listener = null;
    Ending outcome = linger ? Ending.LINGER : keepAlive ? Ending.KEEP_ALIVE : Ending.CLOSE;
    context
        .writeAndFlush(last)
        .addListener(
            switch (outcome) {
              case KEEP_ALIVE -> ChannelFutureListener.CLOSE_ON_FAILURE;
              case CLOSE -> ChannelFutureListener.CLOSE;
              case LINGER -> SHUT_DOWN_OUTPUT;
            });
    onFinish.accept(outcome);
  }

  private boolean isHttp11() {
    return request.protocolVersion().equals(HttpVersion.HTTP_1_1);
  }
}
