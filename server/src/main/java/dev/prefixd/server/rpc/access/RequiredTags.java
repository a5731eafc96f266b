package dev.prefixd.server.rpc.access;

import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.SuggestRequest;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.ServerCallHandler;
import java.util.List;

/**
 * Adds a token's tags to every query that it sends. An entry must have all of a query's {@code
 * tags}, whatever the other fields say, so a caller can narrow the filter and never widen it.
 */
final class RequiredTags {
  private RequiredTags() {}

  static <Q, A> ServerCallHandler<Q, A> addTo(ServerCallHandler<Q, A> handler, List<String> tags) {
    if (tags.isEmpty()) {
      return handler;
    }
    return (call, headers) ->
        new SimpleForwardingServerCallListener<>(handler.startCall(call, headers)) {
          @Override
          @SuppressWarnings("unchecked") // The result has the type of the argument.
          public void onMessage(Q message) {
            super.onMessage((Q) withTags(message, tags));
          }
        };
  }

  /** Any other message of these two RPCs holds no query, and the service refuses it. */
  private static Object withTags(Object message, List<String> tags) {
    if (message instanceof SuggestRequest query) {
      return add(query, tags);
    }
    if (message instanceof AutocompleteRequest request && request.hasQuery()) {
      return request.toBuilder().setQuery(add(request.getQuery(), tags)).build();
    }
    return message;
  }

  private static SuggestRequest add(SuggestRequest query, List<String> tags) {
    SuggestRequest.Builder narrowed = query.toBuilder();
    tags.stream().filter(tag -> !query.getTagsList().contains(tag)).forEach(narrowed::addTags);
    return narrowed.build();
  }
}
