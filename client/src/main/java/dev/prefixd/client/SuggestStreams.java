package dev.prefixd.client;

import dev.prefixd.v1.AutocompleteRequest;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The Autocomplete streams that all suggestions of a client share: one slot for each healthy node.
 */
final class SuggestStreams {
  private static final int MAX_SLOTS = 64;

  /** Requests that take one stream in a row, so that a burst of them shares a write and a read. */
  private static final int RUN = 32;

  private final Session session;
  private final AtomicReferenceArray<@Nullable SuggestStream> slots =
      new AtomicReferenceArray<>(MAX_SLOTS);
  private final AtomicInteger turn = new AtomicInteger();

  SuggestStreams(Session session) {
    this.session = session;
  }

  /** Returns false if the query needs a version check that the stream's server has yet to pass. */
  boolean trySend(SuggestCall call, AutocompleteRequest.Builder request, long now) {
    int slot = slotFor(request.getInputId());
    SuggestStream stream = slots.get(slot);
    if (stream == null || !stream.isUsable(now)) {
      stream = replace(slot, stream);
    }
    boolean needsCheck = Features.newIn(request.getQuery()) != null;
    while (!needsCheck || session.versions.hasPassed(stream)) {
      if (stream.trySend(call, request)) {
        return true;
      }
      stream = replace(slot, stream);
    }
    return false;
  }

  /** An input box keeps to one stream, since only there can its requests supersede each other. */
  private int slotFor(String inputId) {
    int count = Math.min(session.nodes, MAX_SLOTS);
    if (count <= 1) {
      return 0;
    }
    return Math.floorMod(
        inputId.isEmpty() ? turn.getAndIncrement() / RUN : inputId.hashCode(), count);
  }

  private SuggestStream replace(int slot, @Nullable SuggestStream old) {
    SuggestStream fresh;
    synchronized (this) {
      SuggestStream current = slots.get(slot);
      if (current != null && !current.equals(old)) {
        return current;
      }
      fresh = SuggestStream.open(session, slot);
      slots.set(slot, fresh);
    }
    if (old != null) {
      old.retire();
    }
    return fresh;
  }
}
