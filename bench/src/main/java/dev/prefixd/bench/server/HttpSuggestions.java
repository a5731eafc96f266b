package dev.prefixd.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Loopback;
import io.grpc.netty.shaded.io.netty.bootstrap.Bootstrap;
import io.grpc.netty.shaded.io.netty.buffer.ByteBufUtil;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInitializer;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.SimpleChannelInboundHandler;
import io.grpc.netty.shaded.io.netty.channel.epoll.Epoll;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollIoHandler;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.nio.NioIoHandler;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import io.grpc.netty.shaded.io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.grpc.netty.shaded.io.netty.handler.codec.http.FullHttpRequest;
import io.grpc.netty.shaded.io.netty.handler.codec.http.FullHttpResponse;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpClientCodec;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpHeaderNames;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpMethod;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpObjectAggregator;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpResponseStatus;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpVersion;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Calls {@code GET /v1/suggest} over kept-alive connections. Like the gRPC channel that it is set
 * beside, it is built on Netty and has one thread.
 */
final class HttpSuggestions implements AutoCloseable {
  private static final int MAX_RESPONSE_BYTES = 1 << 20;
  private static final JsonFactory JSON = new JsonFactory();

  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(
          1, Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();
  private final int port;

  HttpSuggestions(int port) {
    this.port = port;
  }

  CompletableFuture<List<Hit>> suggest(String prefix) {
    Connection connection = idle.pollFirst();
    // The server closes those that are idle for long.
    while (connection != null && !connection.channel.isActive()) {
      connection = idle.pollFirst();
    }
    return (connection != null ? connection : new Connection()).ask(prefix);
  }

  @Override
  public void close() {
    var unused = loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private static List<Hit> hits(byte[] body) throws IOException {
    List<Hit> hits = new ArrayList<>();
    try (JsonParser json = JSON.createParser(body)) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.VALUE_STRING && json.currentName().equals("term")) {
          hits.add(new Hit(json.getText(), 0));
        } else if (token.isNumeric() && json.currentName().equals("weight")) {
          int last = hits.size() - 1;
          hits.set(last, new Hit(hits.get(last).term(), json.getDoubleValue()));
        }
      }
    }
    return hits;
  }

  private final class Connection extends SimpleChannelInboundHandler<FullHttpResponse> {
    private final Channel channel;
    private volatile @Nullable CompletableFuture<List<Hit>> answer;

    Connection() {
      channel =
          new Bootstrap()
              .group(loop)
              .channel(Epoll.isAvailable() ? EpollSocketChannel.class : NioSocketChannel.class)
              .handler(
                  new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel socket) {
                      socket
                          .pipeline()
                          .addLast(
                              new HttpClientCodec(),
                              new HttpObjectAggregator(MAX_RESPONSE_BYTES),
                              Connection.this);
                    }
                  })
              .connect(Loopback.socketAddress(port))
              .syncUninterruptibly()
              .channel();
    }

    CompletableFuture<List<Hit>> ask(String prefix) {
      CompletableFuture<List<Hit>> asked = new CompletableFuture<>();
      answer = asked;
      String uri = "/v1/suggest?prefix=" + URLEncoder.encode(prefix, UTF_8);
      FullHttpRequest request =
          new DefaultFullHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.GET, uri);
      request.headers().set(HttpHeaderNames.HOST, Loopback.HOST);
      var unused = channel.writeAndFlush(request, channel.voidPromise());
      return asked;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpResponse response)
        throws IOException {
      if (!response.status().equals(HttpResponseStatus.OK)) {
        throw new BenchException("HTTP answered " + response.content().toString(UTF_8));
      }
      List<Hit> hits = hits(ByteBufUtil.getBytes(response.content()));
      CompletableFuture<List<Hit>> asked = requireNonNull(answer);
      idle.addFirst(this);
      asked.complete(hits);
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      exceptionCaught(context, new BenchException("the server closed an HTTP connection"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      CompletableFuture<List<Hit>> asked = answer;
      if (asked != null) {
        asked.completeExceptionally(cause);
      }
    }
  }
}
