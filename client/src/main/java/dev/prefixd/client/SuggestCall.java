package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import dev.prefixd.client.Retries.Kind;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import java.time.Duration;
import java.util.List;

/** One query on a shared stream. Only one with an input id can be superseded. */
final class SuggestCall extends StreamedCall<Results<Suggestion>> {
  /** Stands for the answer to a request that a newer one made needless. */
  static final Results<Suggestion> SUPERSEDED =
      new Results<>(List.<dev.prefixd.v1.Suggestion>of(), Suggestion::new, false, 0);

  private final String index;
  private final SuggestQuery query;
  private final String inputId;

  SuggestCall(Session session, Duration timeout, String index, SuggestQuery query, String inputId) {
    super(session, Kind.READ, timeout);
    this.index = index;
    this.query = requireNonNull(query, "query");
    this.inputId = inputId;
  }

  @Override
  void attempt(long now, long allowedNanos) {
    SuggestRequest request =
        query.request.toBuilder().setIndex(index).setMinRevision(retries.minRevision()).build();
    Rpc.checkSize(request);
    attemptEndsAt = now + allowedNanos;
    minRevision = request.getMinRevision();
    session.suggestStreams.send(
        this, AutocompleteRequest.newBuilder().setInputId(inputId).setQuery(request), now);
  }

  @Override
  void abandon() {
    // One request cannot be taken back from a shared stream. Its answer or its timeout releases it.
  }

  void answered(SuggestResponse result) {
    // A server of the first release ignores the fields that it does not know, and sends no
    // highlights.
    if (result.getSuggestionsCount() > 0
        && result.getSuggestions(0).getHighlightsCount() == 0
        && query.isBeyondFirstRelease()) {
      fail(PrefixException.of(Session.serverTooOld("not_tags, boosts, offset or ranking")));
      return;
    }
    session.revisions.saw(result.getRevision());
    succeed(
        new Results<>(
            result.getSuggestionsList(),
            Suggestion::new,
            result.getTruncated(),
            result.getRevision()));
  }
}
