package dev.prefixd.server.http;

import io.grpc.Status;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * HTTP/1.1's rules for a request's head that Netty leaves to the server. Where a proxy in front
 * could read a head differently, it is refused.
 */
final class RequestHead {
  private static final Pattern ABSOLUTE_URL = Pattern.compile("(?is)https?://([^/?#@]+)([/?].*)?");

  private RequestHead() {}

  /** Leaves a path in the request's URL, and its host in the header. Throws a {@link Refusal}. */
  static void normalize(HttpRequest request) {
    List<String> codings = request.headers().getAll(HttpHeaderNames.TRANSFER_ENCODING);
    if (!codings.isEmpty() && !String.join(",", codings).equalsIgnoreCase("chunked")) {
      throw new Refusal(Status.Code.UNIMPLEMENTED, "the only Transfer-Encoding is chunked");
    }
    int hosts = request.headers().getAll(HttpHeaderNames.HOST).size();
    if (hosts > 1 || (hosts == 0 && !request.protocolVersion().equals(HttpVersion.HTTP_1_0))) {
      throw Refusal.invalid("the request needs one Host header, and has " + hosts);
    }
    if (!request.uri().startsWith("/")) {
      Matcher url = ABSOLUTE_URL.matcher(request.uri());
      if (url.matches()) {
        String rest = url.group(2) == null ? "" : url.group(2);
        request.headers().set(HttpHeaderNames.HOST, url.group(1));
        request.setUri(rest.startsWith("/") ? rest : "/" + rest);
      }
    }
  }
}
