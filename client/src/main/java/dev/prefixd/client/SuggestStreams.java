package dev.prefixd.client;

import dev.prefixd.v1.AutocompleteRequest;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The Autocomplete streams that all suggestions of a client share: one lane for each healthy node.
 */
final class SuggestStreams {
  private static final int MAX_LANES = 64;

  private final Session session;
  private final AtomicReferenceArray<@Nullable SuggestStream> lanes =
      new AtomicReferenceArray<>(MAX_LANES);
  private final AtomicInteger turn = new AtomicInteger();

  SuggestStreams(Session session) {
    this.session = session;
  }

  void send(SuggestCall call, AutocompleteRequest.Builder request, long now) {
    int lane = laneFor(request.getInputId());
    SuggestStream stream = lanes.get(lane);
    if (stream == null || !stream.isUsable(now)) {
      stream = replace(lane, stream);
    }
    stream.send(call, request);
  }

  /** An input box keeps to one stream, since only there can its requests supersede each other. */
  private int laneFor(String inputId) {
    int count = Math.min(session.nodes, MAX_LANES);
    if (count <= 1) {
      return 0;
    }
    return Math.floorMod(inputId.isEmpty() ? turn.getAndIncrement() : inputId.hashCode(), count);
  }

  private SuggestStream replace(int lane, @Nullable SuggestStream old) {
    SuggestStream fresh;
    synchronized (this) {
      SuggestStream current = lanes.get(lane);
      if (current != null && !current.equals(old)) {
        return current;
      }
      fresh = SuggestStream.open(session, lane);
      lanes.set(lane, fresh);
    }
    if (old != null) {
      old.retire();
    }
    return fresh;
  }
}
