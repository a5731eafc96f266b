package dev.prefixd.client;

import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.AutocompleteResponse;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import java.util.concurrent.TimeUnit;

/** One Autocomplete stream. */
final class SuggestStream
    extends SharedStream<AutocompleteRequest, AutocompleteResponse, SuggestCall> {
  /** A new stream presents the current token, and returns to a node that was avoided. */
  private static final long MAX_AGE = TimeUnit.MINUTES.toNanos(1);

  private SuggestStream(Session session, int slot) {
    super(session, PrefixSearchServiceGrpc.getAutocompleteMethod(), slot);
  }

  static SuggestStream open(Session session, int slot) {
    SuggestStream stream = new SuggestStream(session, slot);
    stream.open();
    return stream;
  }

  boolean isUsable(long now) {
    return isSound() && age(now) < MAX_AGE;
  }

  /** Returns false if the stream has been retired. */
  boolean trySend(SuggestCall suggest, AutocompleteRequest.Builder request) {
    return tryEnter(suggest, sequence -> call().sendMessage(request.setSequence(sequence).build()));
  }

  @Override
  void settle(AutocompleteResponse response) {
    SuggestCall suggest = take(response.getSequence());
    if (suggest == null) {
      return;
    }
    switch (response.getOutcomeCase()) {
      case RESULT -> suggest.answered(response.getResult());
      case SUPERSEDED -> suggest.succeed(SuggestCall.SUPERSEDED);
      case ERROR ->
          refused(suggest, response.getError().getCode(), response.getError().getMessage());
      case OUTCOME_NOT_SET -> suggest.fail(unknownAnswer());
    }
  }
}
