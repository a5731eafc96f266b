package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import java.time.Duration;
import java.util.List;

/**
 * One query, on a shared stream if the client has those. Only there, and with an input id, can it
 * be superseded.
 */
final class SuggestCall extends StreamedCall<SuggestRequest, SuggestResponse, Results<Suggestion>> {
  /** Stands for the answer to a request that a newer one made needless. */
  static final Results<Suggestion> SUPERSEDED = Results.of(List.of());

  private final SuggestQuery query;
  private final String inputId;

  SuggestCall(Session session, Duration timeout, String index, SuggestQuery query, String inputId) {
    super(
        session,
        timeout,
        Methods.SUGGEST,
        revision -> query.request.toBuilder().setIndex(index).setMinRevision(revision).build(),
        reply ->
            new Results<>(
                reply.getSuggestionsList(),
                Suggestion::new,
                reply.getTruncated(),
                reply.getRevision()));
    this.query = requireNonNull(query, "query");
    this.inputId = inputId;
  }

  @Override
  void attempt(long now, long allowedNanos) {
    SuggestRequest request = nextRequest();
    attemptEndsAt = now + allowedNanos;
    minRevision = request.getMinRevision();
    if (!session.sharesStreams()
        || !session.suggestStreams.trySend(
            this, AutocompleteRequest.newBuilder().setInputId(inputId).setQuery(request), now)) {
      sendAlone(request, allowedNanos);
    }
  }

  @Override
  void answered(SuggestResponse result) {
    // A server of the first release ignores the fields that it does not know, and sends no
    // highlights.
    if (result.getSuggestionsCount() > 0
        && result.getSuggestions(0).getHighlightsCount() == 0
        && query.isBeyondFirstRelease()) {
      fail(PrefixException.of(Session.serverTooOld("not_tags, boosts, offset or ranking")));
    } else {
      super.answered(result);
    }
  }
}
