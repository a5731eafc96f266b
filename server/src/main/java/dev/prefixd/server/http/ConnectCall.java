package dev.prefixd.server.http;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.prefixd.server.rpc.wire.Statuses;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.util.AsciiString;
import java.util.concurrent.Executor;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Carries one HTTP exchange over one gRPC call, by the Connect protocol.
 *
 * <p>The call starts when the headers arrive. So a bad token is refused before the body is read,
 * and a body that stalls ends the call as it would end any other. The request is sent only once it
 * is whole and well-formed. A stream's next response is asked for only while the client keeps up.
 */
final class ConnectCall extends ClientCall.Listener<byte[]> implements Exchange.Listener {
  private static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);
  private static final AsciiString TIMEOUT = AsciiString.of("connect-timeout-ms");
  private static final AsciiString SERVER_TIMING = AsciiString.of("server-timing");
  private static final Pattern TIMEOUT_FORM = Pattern.compile("[0-9]{1,10}");

  private final long arrival = System.nanoTime();
  private final Exchange exchange;
  private final Procedure procedure;
  private final Codec codec;
  private final Executor converter;

  private @Nullable ClientCall<byte[], byte[]> call;

  /** Null unless a body is arriving. */
  private @Nullable RequestBody body;

  private ByteBuf unaryResponse = Unpooled.EMPTY_BUFFER;
  private boolean gzipped;
  private boolean streamStarted;
  private boolean awaitingRoom;
  private boolean ended;

  private ConnectCall(Exchange exchange, Procedure procedure, Codec codec, Executor converter) {
    this.exchange = exchange;
    this.procedure = procedure;
    this.codec = codec;
    this.converter = converter;
  }

  /** Makes a call whose request is in the URL's parameters. */
  static void get(Exchange exchange, Channel services, Procedure procedure) {
    byte[] request = UrlReader.read(procedure.request(), exchange.request().uri()).toByteArray();
    ConnectCall get = new ConnectCall(exchange, procedure, Codec.JSON, Runnable::run);
    get.start(services);
    get.send(request);
  }

  /** Makes a call whose request is the body. {@code converter} reads a large or gzipped one. */
  static void post(
      Exchange exchange,
      Channel services,
      Procedure procedure,
      RequestBody.Budget budget,
      Executor converter) {
    ConnectCall post =
        new ConnectCall(exchange, procedure, Codec.of(exchange, procedure), converter);
    try {
      post.checkHeaders();
      post.body = new RequestBody(budget, exchange.buffers());
      post.start(services);
    } catch (Refusal refusal) {
      post.end(refusal);
    }
  }

  private void checkHeaders() {
    String version = exchange.header("connect-protocol-version");
    if (version != null && !version.equals("1")) {
      throw Refusal.invalid("Connect-Protocol-Version must be 1");
    }
    String encoding =
        exchange.header(
            procedure.streamsResponses() ? "connect-content-encoding" : "content-encoding");
    gzipped = "gzip".equalsIgnoreCase(encoding);
    if (encoding != null && !gzipped && !encoding.equalsIgnoreCase("identity")) {
      throw new Refusal(Status.Code.UNIMPLEMENTED, "a request's encoding must be gzip or identity");
    }
    RequestBody.checkLength(HttpUtil.getContentLength(exchange.request(), 0L));
  }

  private void start(Channel services) {
    CallOptions options = CallOptions.DEFAULT.withExecutor(exchange.executor());
    String timeout = exchange.header(TIMEOUT);
    if (timeout != null) {
      if (!TIMEOUT_FORM.matcher(timeout).matches()) {
        throw Refusal.invalid("Connect-Timeout-Ms must be a number of at most 10 digits");
      }
      options = options.withDeadlineAfter(Long.parseLong(timeout), MILLISECONDS);
    }
    Metadata headers = new Metadata();
    String authorization = exchange.header(HttpHeaderNames.AUTHORIZATION);
    if (authorization != null) {
      headers.put(AUTHORIZATION, authorization);
    }
    call = services.newCall(procedure.method(), options);
    call.start(this, headers);
    call.request(1);
    exchange.listen(this);
  }

  private void send(byte[] request) {
    if (call != null) {
      call.sendMessage(request);
      call.halfClose();
    }
  }

  @Override
  public void onBody(ByteBuf part, boolean last) {
    if (body == null) {
      return;
    }
    try {
      body.add(part);
    } catch (Refusal refusal) {
      end(refusal);
      return;
    }
    if (last) {
      RequestBody whole = body;
      body = null;
      if (whole.isSmall() && !gzipped) {
        convert(whole).run();
      } else {
        converter.execute(() -> exchange.executor().execute(convert(whole)));
      }
    }
  }

  /** May run on any thread. Returns what is then to be done on the event loop. */
  private Runnable convert(RequestBody whole) {
    try {
      byte[] bytes = whole.toByteArray();
      if (procedure.streamsResponses()) {
        bytes = Envelope.open(bytes, gzipped);
      } else if (gzipped) {
        bytes = RequestBody.inflate(bytes);
      }
      byte[] request = codec.decode(procedure, bytes);
      return () -> send(request);
    } catch (Refusal refusal) {
      return () -> end(refusal);
    } catch (RuntimeException e) {
      return () -> end(Refusal.of(Statuses.of(e)));
    } finally {
      whole.release();
    }
  }

  @Override
  public void onMessage(byte[] response) {
    if (ended) {
      return;
    }
    ByteBuf encoded;
    try {
      encoded = codec.encode(procedure, response, exchange.buffers());
    } catch (RuntimeException e) {
      end(Refusal.of(Statuses.of(e)));
      return;
    }
    if (!procedure.streamsResponses()) {
      unaryResponse = encoded;
      return;
    }
    startStream();
    exchange.write(Envelope.of(encoded));
    awaitingRoom = true;
    onWritable();
  }

  @Override
  public void onWritable() {
    if (awaitingRoom && call != null && exchange.isWritable()) {
      awaitingRoom = false;
      call.request(1);
    }
  }

  @Override
  public void onClose(Status status, Metadata trailers) {
    call = null;
    end(status.isOk() ? null : Refusal.of(status));
  }

  @Override
  public void onAbort() {
    ended = true;
    if (body != null) {
      body.release();
      body = null;
    }
    takeResponse().release();
    if (call != null) {
      call.cancel("the HTTP request was refused or abandoned", null);
      call = null;
    }
  }

  private void end(@Nullable Refusal error) {
    if (ended) {
      return;
    }
    ByteBuf response = error == null ? takeResponse() : Unpooled.EMPTY_BUFFER;
    onAbort();
    if (procedure.streamsResponses()) {
      startStream();
      exchange.endStream(Envelope.end(error), error != null);
    } else if (error != null) {
      exchange.refuse(error);
    } else {
      long micros = (System.nanoTime() - arrival) / 1000;
      exchange.responseHeaders().set(SERVER_TIMING, "total;dur=" + micros / 1000.0);
      exchange.respond(HttpResponseStatus.OK, codec.contentType(procedure), response);
    }
  }

  private ByteBuf takeResponse() {
    ByteBuf response = unaryResponse;
    unaryResponse = Unpooled.EMPTY_BUFFER;
    return response;
  }

  private void startStream() {
    if (!streamStarted) {
      streamStarted = true;
      exchange.startStream(codec.contentType(procedure));
    }
  }
}
