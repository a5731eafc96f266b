package dev.prefixd.server.rpc.access;

import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Admits a call only if its method has a rule and its bearer token satisfies that rule. */
public final class AccessControl implements ServerInterceptor {
  private static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);
  private static final String SCHEME = "Bearer ";

  private final @Nullable Renewable<AccessTokens> tokens;

  /** Kept here and not with the tokens, so that reloading their file refills no allowance. */
  private final Map<Rated, RateLimit> rateLimits = new ConcurrentHashMap<>();

  private record Rated(String token, int perSecond) {}

  AccessControl(@Nullable Renewable<AccessTokens> tokens) {
    this.tokens = tokens;
  }

  /** Lets whoever can connect call every method that has a rule. */
  public static AccessControl withoutTokens() {
    return new AccessControl(null);
  }

  /** Asks for the tokens in a file, and follows changes to it. */
  public static AccessControl withTokens(Path file) throws IOException {
    Renewable<AccessTokens> tokens =
        Renewable.follow(List.of(file), texts -> AccessTokens.parse(file, texts.get(0)));
    // Emptying the file later is how the last token is revoked; starting with none is a mistake.
    if (tokens.get().isEmpty()) {
      throw new IOException(file + " holds no token; each line is TOKEN ROLE [INDEX,...]");
    }
    return new AccessControl(tokens);
  }

  public boolean asksForTokens() {
    return tokens != null;
  }

  @Override
  public <Q, A> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
    MethodDescriptor<Q, A> method = call.getMethodDescriptor();
    Rules.Rule rule = Rules.of(method);
    if (rule == null) {
      return deny(call, "no role may call " + method.getFullMethodName());
    }
    Role role = rule.role();
    if (tokens == null || role == null) {
      return next.startCall(call, headers);
    }

    String token = bearerToken(headers);
    if (token == null) {
      return refuse(
          call,
          Status.UNAUTHENTICATED.withDescription(
              "this server needs a token, sent as \"authorization: Bearer TOKEN\""));
    }
    AccessTokens known = tokens.get();
    Grant grant = known.find(token);
    if (grant == null) {
      return refuse(call, Status.UNAUTHENTICATED.withDescription("the token is not known"));
    }
    if (!grant.role().includes(role)) {
      return deny(
          call,
          "%s needs the %s role; the token has %s"
              .formatted(method.getBareMethodName(), role, grant.role()));
    }
    if (rule.spansIndexes() && grant.isLimitedToIndexes()) {
      return deny(
          call, method.getBareMethodName() + " concerns all indexes; the token is limited to some");
    }

    ServerCallHandler<Q, A> admitted = limitedTo(token, grant, next);
    return method.getType().clientSendsOneMessage()
        ? admitted.startCall(call, headers)
        : new RevocableCall<>(call, tokens, known, token, grant).start(admitted, headers);
  }

  private <Q, A> ServerCallHandler<Q, A> limitedTo(
      String token, Grant grant, ServerCallHandler<Q, A> next) {
    Runnable onRequest = () -> {};
    if (grant.isRateLimited()) {
      RateLimit limit =
          rateLimits.computeIfAbsent(
              new Rated(token, grant.rate()),
              key -> new RateLimit(key.perSecond, System::nanoTime));
      onRequest = limit::acquire;
    }
    IndexAccess access =
        new IndexAccess(
            token,
            index -> !grant.isLimitedToIndexes() || grant.indexes().contains(index),
            grant.tags(),
            grant.role() == Role.SUGGEST,
            onRequest);
    Context limited = access.addTo(Context.current());
    return (call, headers) -> Contexts.interceptCall(limited, call, headers, next);
  }

  private static @Nullable String bearerToken(Metadata headers) {
    String value = headers.get(AUTHORIZATION);
    return value != null && value.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
        ? value.substring(SCHEME.length()).strip()
        : null;
  }

  private static <Q> ServerCall.Listener<Q> deny(ServerCall<Q, ?> call, String reason) {
    return refuse(call, Status.PERMISSION_DENIED.withDescription(reason));
  }

  private static <Q> ServerCall.Listener<Q> refuse(ServerCall<Q, ?> call, Status status) {
    call.close(status, new Metadata());
    return new ServerCall.Listener<>() {};
  }
}
