package dev.prefixd.server.http;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Splitter;
import io.grpc.Status;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.util.AsciiString;
import java.util.List;
import java.util.Locale;

/**
 * The forms that a message takes in a body. No HTML form can send these content types, and a script
 * only after its browser has asked the server. So no other site can slip a write past {@link
 * SitePolicy}.
 */
@SuppressWarnings("ImmutableEnumChecker") // The content types are never modified.
enum Codec {
  JSON("json"),
  PROTO("proto");

  private final AsciiString unaryType;
  private final AsciiString streamType;

  Codec(String name) {
    unaryType = AsciiString.of("application/" + name);
    streamType = AsciiString.of("application/connect+" + name);
  }

  /** The one that a request's content type names. */
  static Codec of(Exchange exchange, Procedure procedure) {
    String header = requireNonNullElse(exchange.header(HttpHeaderNames.CONTENT_TYPE), "");
    List<String> parts =
        Splitter.on(';').trimResults().splitToList(header.toLowerCase(Locale.ROOT));
    boolean otherCharset =
        parts.stream().anyMatch(part -> part.startsWith("charset=") && !part.contains("utf-8"));
    for (Codec codec : values()) {
      if (codec.contentType(procedure).contentEquals(parts.get(0)) && !otherCharset) {
        return codec;
      }
    }
    AsciiString json = JSON.contentType(procedure);
    exchange.responseHeaders().set("accept-post", json + ", " + PROTO.contentType(procedure));
    throw new Refusal(
        HttpResponseStatus.UNSUPPORTED_MEDIA_TYPE,
        Status.Code.INVALID_ARGUMENT,
        "%s needs \"Content-Type: %s\", in UTF-8"
            .formatted(procedure.method().getBareMethodName(), json));
  }

  AsciiString contentType(Procedure procedure) {
    return procedure.streamsResponses() ? streamType : unaryType;
  }

  /** From a body to protobuf bytes. */
  byte[] decode(Procedure procedure, byte[] request) {
    return this == JSON ? JsonReader.read(procedure.request(), request) : request;
  }

  /**
   * From protobuf bytes to a body. That is kept off the heap, as JSON can be six times as large.
   */
  ByteBuf encode(Procedure procedure, byte[] response, ByteBufAllocator buffers) {
    if (this == PROTO) {
      return Unpooled.wrappedBuffer(response);
    }
    ByteBuf body = buffers.ioBuffer(2 * response.length);
    try {
      procedure.response().write(response, body);
      return body;
    } catch (RuntimeException | Error e) {
      body.release();
      throw e;
    }
  }
}
