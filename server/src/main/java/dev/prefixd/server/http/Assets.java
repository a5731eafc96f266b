package dev.prefixd.server.http;

import static io.netty.handler.codec.http.HttpHeaderNames.ACCESS_CONTROL_ALLOW_ORIGIN;
import static io.netty.handler.codec.http.HttpHeaderNames.CACHE_CONTROL;
import static io.netty.handler.codec.http.HttpHeaderNames.CONTENT_SECURITY_POLICY;
import static io.netty.handler.codec.http.HttpHeaderNames.ETAG;
import static io.netty.handler.codec.http.HttpHeaderNames.IF_NONE_MATCH;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import dev.prefixd.server.rpc.access.Tls;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The files of the console and the search box. They hold no data, and so need no token. */
final class Assets {
  static final String SEARCH_BOX = "/prefixd.js";

  /** Nothing inline, nothing from another host, no framing, and no string may become markup. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
          + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  private static final String SCRIPT = "text/javascript; charset=utf-8";

  /** Each comes after those that it imports. */
  private static final List<String> BOX_MODULES =
      List.of(
          "dom",
          "api",
          "properties",
          "labels",
          "text-control",
          "sections",
          "asker",
          "row",
          "listbox",
          "popup",
          "style",
          "box");

  private static final List<String> CONSOLE_MODULES =
      List.of("console", "entry", "format", "options", "page", "server", "snippets");

  /** The box's modules import by name alone, and export only where they declare. */
  private static final Pattern MODULE_SYNTAX = Pattern.compile("(?m)^(import [^;]*;\\R|export )");

  @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
  private record Asset(String type, String etag, byte[] content) {}

  private final Map<String, Asset> byPath = new HashMap<>();

  Assets(int grpcPort, @Nullable Tls tls) throws IOException {
    byPath.put("/", asset("text/html; charset=utf-8", read("console/index.html")));
    byPath.put("/console/server.json", asset("application/json", describe(grpcPort, tls)));
    byPath.put(SEARCH_BOX, asset(SCRIPT, joinedBox()));
    add("console/console.css", "text/css; charset=utf-8");
    add("console/icon.svg", "image/svg+xml");
    for (String module : BOX_MODULES) {
      add("box/" + module + ".js", SCRIPT);
    }
    for (String module : CONSOLE_MODULES) {
      add("console/" + module + ".js", SCRIPT);
    }
  }

  boolean has(String path) {
    return byPath.containsKey(path);
  }

  void serve(String path, Exchange exchange) {
    Asset asset = requireNonNull(byPath.get(path));
    boolean searchBox = path.equals(SEARCH_BOX);
    exchange
        .responseHeaders()
        .set(CONTENT_SECURITY_POLICY, POLICY)
        .set(ETAG, asset.etag)
        .set(CACHE_CONTROL, searchBox ? "max-age=3600" : "no-cache");
    if (searchBox) {
      exchange
          .responseHeaders()
          .set(ACCESS_CONTROL_ALLOW_ORIGIN, "*")
          .set("cross-origin-resource-policy", "cross-origin");
    }
    String cached = exchange.header(IF_NONE_MATCH);
    if (cached != null && cached.contains(asset.etag)) {
      exchange.respond(HttpResponseStatus.NOT_MODIFIED);
    } else {
      exchange.respond(HttpResponseStatus.OK, asset.type, asset.content);
    }
  }

  /** What the console needs in order to write commands for the gRPC port. */
  private static byte[] describe(int grpcPort, @Nullable Tls tls) {
    return JsonSettings.bytes(
        json -> {
          json.writeStartObject();
          json.writeNumberField("grpcPort", grpcPort);
          json.writeBooleanField("tls", tls != null);
          json.writeEndObject();
        });
  }

  /**
   * The box as one file, which a page of any site can load as a classic script or as a module. A
   * block keeps its names out of the page.
   */
  private static byte[] joinedBox() throws IOException {
    StringBuilder script = new StringBuilder("'use strict';\n{\n");
    for (String module : BOX_MODULES) {
      String source = new String(read("box/" + module + ".js"), UTF_8);
      script.append(MODULE_SYNTAX.matcher(source).replaceAll("")).append('\n');
    }
    return script.append("}\n").toString().getBytes(UTF_8);
  }

  private void add(String name, String type) throws IOException {
    byPath.put("/" + name, asset(type, read(name)));
  }

  private static byte[] read(String name) throws IOException {
    return Resources.toByteArray(Resources.getResource(Assets.class, name));
  }

  private static Asset asset(String type, byte[] content) {
    return new Asset(
        type, "\"" + Hashing.farmHashFingerprint64().hashBytes(content) + "\"", content);
  }
}
