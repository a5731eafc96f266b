package dev.prefixd.server.http;

import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpMethod.HEAD;
import static io.netty.handler.codec.http.HttpMethod.OPTIONS;
import static io.netty.handler.codec.http.HttpMethod.POST;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.prefixd.server.rpc.RpcServer;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.wire.Statuses;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaderValues;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;

/** Sends each request to what answers its path. RPCs are found in the services' descriptors. */
final class Router {
  private static final String API_PACKAGE = "prefixd.";
  private static final String SUGGEST = "/v1/suggest";
  private static final String HEALTH = "/healthz";
  private static final String LIVENESS = "/livez";

  private final SitePolicy sites;
  private final Assets assets;
  private final BooleanSupplier serving;
  private final Map<String, Procedure> procedures = new HashMap<>();
  private final Procedure suggest = Procedure.of(PrefixSearchServiceGrpc.getSuggestMethod());
  private final ServerLimits limits;
  private final RequestBody.Budget bodies;
  private final Executor converter;

  Router(SitePolicy sites, Assets assets, RpcServer rpc, Executor converter) {
    this.converter = converter;
    this.sites = sites;
    this.assets = assets;
    this.serving = rpc::isServing;
    this.limits = rpc.limits();
    this.bodies = new RequestBody.Budget(limits);
    for (ServerServiceDefinition service : rpc.services()) {
      for (MethodDescriptor<?, ?> method : service.getServiceDescriptor().getMethods()) {
        if (method.getFullMethodName().startsWith(API_PACKAGE)) {
          procedures.put("/" + method.getFullMethodName(), Procedure.of(method));
        }
      }
    }
  }

  void route(Exchange exchange, Channel services) {
    String path = admit(exchange);
    if (exchange.request().method().equals(OPTIONS)) {
      SitePolicy.allowPreflight(exchange);
    } else if (path.equals(SUGGEST)) {
      require(GET, exchange);
      ConnectCall.get(exchange, services, suggest);
    } else if (isProbe(path)) {
      probe(path, exchange);
    } else if (assets.has(path)) {
      require(GET, exchange);
      assets.serve(path, exchange);
    } else {
      Procedure procedure = procedure(path);
      require(POST, exchange);
      ConnectCall.post(exchange, services, procedure, bodies, converter);
    }
  }

  /** For a connection past the limit. A full server is not a dead one, so probes still pass. */
  void routeSurplus(Exchange exchange) {
    exchange.closeAfterResponse();
    String path = admit(exchange);
    if (!isProbe(path)) {
      throw Refusal.of(Statuses.of(limits.exceeded(ServerLimits.Limit.CONNECTIONS)));
    }
    probe(path, exchange);
  }

  /** Applies the rules that all routes share, and returns the path. */
  private String admit(Exchange exchange) {
    String uri = exchange.request().uri();
    int query = uri.indexOf('?');
    String path = query < 0 ? uri : uri.substring(0, query);
    exchange.responseHeaders().set(HttpHeaderNames.CACHE_CONTROL, HttpHeaderValues.NO_STORE);
    sites.checkHost(exchange);
    // Any page may load the box, which can then tell its author why its queries are refused.
    if (!path.equals(Assets.SEARCH_BOX)) {
      sites.checkOrigin(exchange);
    }
    return path;
  }

  private static boolean isProbe(String path) {
    return path.equals(HEALTH) || path.equals(LIVENESS);
  }

  private void probe(String path, Exchange exchange) {
    require(GET, exchange);
    boolean healthy = path.equals(LIVENESS) || serving.getAsBoolean();
    exchange.respond(
        healthy ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE,
        HttpHeaderValues.TEXT_PLAIN,
        (healthy ? "SERVING\n" : "NOT_SERVING\n").getBytes(US_ASCII));
  }

  private Procedure procedure(String path) {
    Procedure procedure = procedures.get(path);
    if (procedure == null) {
      throw new Refusal(
          HttpResponseStatus.NOT_FOUND,
          Status.Code.UNIMPLEMENTED,
          "nothing is at this path; try GET /v1/suggest or POST /prefixd.v1.SERVICE/METHOD");
    }
    if (!procedure.method().getType().clientSendsOneMessage()) {
      throw new Refusal(
          Status.Code.UNIMPLEMENTED,
          procedure.method().getBareMethodName() + " streams its requests, and so needs gRPC");
    }
    return procedure;
  }

  private static void require(HttpMethod allowed, Exchange exchange) {
    HttpMethod method = exchange.request().method();
    if (!method.equals(allowed) && !(method.equals(HEAD) && allowed.equals(GET))) {
      exchange
          .responseHeaders()
          .set(HttpHeaderNames.ALLOW, allowed.equals(GET) ? "GET, HEAD" : allowed.name());
      throw new Refusal(
          HttpResponseStatus.METHOD_NOT_ALLOWED,
          Status.Code.UNIMPLEMENTED,
          "this path takes " + allowed.name());
    }
  }
}
