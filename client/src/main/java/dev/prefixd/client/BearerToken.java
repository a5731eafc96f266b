package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import io.grpc.CallCredentials;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Sends the current token with every call on a channel. */
final class BearerToken extends CallCredentials implements ClientInterceptor {
  private static final Metadata.Key<String> AUTHORIZATION =
      Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

  private final Supplier<String> tokens;
  private final Executor executor;

  private BearerToken(Supplier<String> tokens, Executor executor) {
    this.tokens = tokens;
    this.executor = executor;
  }

  static BearerToken fixed(String token) {
    String checked = check(token);
    return new BearerToken(() -> checked, Runnable::run);
  }

  /** A supplier is users' code and may block, so it stays off the transport's threads. */
  static BearerToken supplied(Supplier<String> tokens) {
    return new BearerToken(requireNonNull(tokens, "tokens"), Threads.BLOCKING);
  }

  /** Drops the newline that a token read from a file ends in. The message never holds the token. */
  private static String check(String token) {
    String stripped = requireNonNull(token, "token is null").strip();
    if (stripped.isEmpty() || !stripped.chars().allMatch(c -> c > ' ' && c <= '~')) {
      throw new IllegalArgumentException(
          "a token must be printable ASCII without spaces, and not empty");
    }
    return stripped;
  }

  @Override
  public <Q, R> ClientCall<Q, R> interceptCall(
      MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
    return next.newCall(method, options.withCallCredentials(this));
  }

  @Override
  public void applyRequestMetadata(RequestInfo request, Executor ignored, MetadataApplier applier) {
    executor.execute(
        () -> {
          Metadata headers = new Metadata();
          try {
            headers.put(AUTHORIZATION, "Bearer " + check(tokens.get()));
          } catch (RuntimeException e) {
            applier.fail(
                Status.UNAUTHENTICATED.withDescription("the token's supplier failed: " + e));
            return;
          }
          applier.apply(headers);
        });
  }
}
