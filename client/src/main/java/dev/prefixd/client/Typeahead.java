package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Serves one input box. Call {@link #update} at each keystroke; the listener gets the answers one
 * at a time, on the {@linkplain PrefixClient.Builder#callbackExecutor callback executor}, and never
 * an older one after a newer one. Answers that have been overtaken are skipped, but the last update
 * always gets suggestions or an error. An idle instance holds no resources.
 */
public final class Typeahead implements AutoCloseable {
  private static final System.Logger LOG = System.getLogger(Typeahead.class.getName());
  private static final AtomicLong INPUT_IDS = new AtomicLong();

  /** Receives the answers for one input box. */
  @FunctionalInterface
  public interface Listener {
    /** Receives the suggestions for a text. */
    void onSuggestions(String text, Results<Suggestion> suggestions);

    /** Receives the failure for a text; later updates work as usual. The default logs a warning. */
    default void onError(String text, PrefixException failure) {
      LOG.log(System.Logger.Level.WARNING, "a typeahead query failed", failure);
    }
  }

  private final IndexCalls calls;
  private final Listener listener;
  private final String inputId = Long.toString(INPUT_IDS.incrementAndGet());
  private final AtomicLong updates = new AtomicLong();

  // Guarded by this.
  private long newestAnswered;
  private @Nullable Runnable undelivered;
  private boolean delivering;
  private boolean closed;

  Typeahead(IndexCalls calls, Listener listener) {
    this.calls = calls;
    this.listener = requireNonNull(listener, "listener");
  }

  /** Asks for the ten best matches of what the box now holds. Does not block. */
  public void update(String text) {
    try {
      update(SuggestQuery.prefix(text));
    } catch (PrefixException e) {
      answer(updates.incrementAndGet(), () -> listener.onError(text, e));
    }
  }

  /** Asks for the matches of a query made from what the box now holds. Does not block. */
  public void update(SuggestQuery query) {
    ask(updates.incrementAndGet(), query);
  }

  /** Stops deliveries, but for one that has begun. Later updates are ignored. */
  @Override
  public synchronized void close() {
    closed = true;
    undelivered = null;
  }

  private synchronized boolean isClosed() {
    return closed;
  }

  @SuppressWarnings("ReferenceEquality") // SUPERSEDED is a marker, and equals any empty answer.
  private void ask(long update, SuggestQuery query) {
    if (isClosed()) {
      return;
    }
    calls
        .suggest(query, inputId)
        .start(
            suggestions -> {
              if (suggestions != SuggestCall.SUPERSEDED) {
                answer(update, () -> listener.onSuggestions(query.text(), suggestions));
              } else if (update == updates.get()) {
                // The retry of an older update arrived later, and the server took it for newer.
                Threads.BLOCKING.execute(() -> ask(update, query));
              }
            },
            failure -> answer(update, () -> listener.onError(query.text(), failure)));
  }

  private void answer(long update, Runnable delivery) {
    synchronized (this) {
      if (closed || update < newestAnswered) {
        return;
      }
      newestAnswered = update;
      undelivered = delivery;
      if (delivering) {
        return;
      }
      delivering = true;
    }
    calls.session.callbacks.execute(this::deliver);
  }

  private void deliver() {
    for (Runnable delivery = take(); delivery != null; delivery = take()) {
      try {
        delivery.run();
      } catch (RuntimeException | Error e) {
        LOG.log(System.Logger.Level.WARNING, "a typeahead listener threw", e);
      }
    }
  }

  private synchronized @Nullable Runnable take() {
    Runnable delivery = undelivered;
    undelivered = null;
    delivering = delivery != null;
    return delivery;
  }
}
