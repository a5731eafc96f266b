package dev.prefixd.client;

import dev.prefixd.client.Retries.Kind;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import io.grpc.Context;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Reads a search batch by batch for one consumer, at most two batches ahead of it. When a stream
 * breaks, the next one resumes at the cursor of the last batch received.
 *
 * <p>It holds no reference to its consumer but through a pending fetch, so a consumer that is
 * dropped can be collected, and its cleaner can close this.
 */
final class SearchReader {
  private final Session session;
  private final Duration timeout;
  private final SearchRequest request;
  private final Context context = Rpc.callersContext();

  // Guarded by this, which is never held across a call into gRPC or the completion of a fetch.
  private final Queue<List<dev.prefixd.v1.Entry>> batches = new ArrayDeque<>();
  private @Nullable Attempt stream;
  private @Nullable Fetch waiting;
  private String cursor;
  private long received;
  private boolean finished;
  private boolean closed;

  SearchReader(Session session, Duration timeout, SearchRequest request) {
    this.session = session;
    this.timeout = timeout;
    this.request = request;
    this.cursor = request.getCursor();
  }

  /** Returns the call for the next batch, which is empty at the end. One may run at a time. */
  synchronized Call<List<dev.prefixd.v1.Entry>> next() {
    return new Fetch(received == 0 ? Kind.READ : Kind.CONTINUATION);
  }

  synchronized String cursor() {
    return cursor;
  }

  void close() {
    Attempt open;
    Fetch fetch;
    synchronized (this) {
      closed = true;
      batches.clear();
      open = stream;
      stream = null;
      fetch = takeWaiting();
    }
    if (open != null) {
      open.cancel();
    }
    if (fetch != null) {
      fetch.fail(closedFailure());
    }
  }

  private static PrefixException closedFailure() {
    return new PrefixException(Status.Code.CANCELLED, "the search is closed", null);
  }

  private @Nullable Fetch takeWaiting() {
    Fetch fetch = waiting;
    waiting = null;
    if (fetch != null && fetch.timer != null) {
      fetch.timer.cancel();
    }
    return fetch;
  }

  private final class Fetch extends Call<List<dev.prefixd.v1.Entry>> {
    private Threads.@Nullable Timer timer;

    Fetch(Kind kind) {
      super(SearchReader.this.session, kind, timeout, SearchReader.this.context);
    }

    @Override
    void attempt(long now, long allowedNanos) {
      step(allowedNanos).run();
    }

    /** Decides under the lock, and returns what is to be done outside it. */
    private Runnable step(long allowedNanos) {
      synchronized (SearchReader.this) {
        if (closed) {
          throw closedFailure();
        }
        Attempt open = stream;
        List<dev.prefixd.v1.Entry> batch = batches.poll();
        if (batch != null) {
          return () -> hand(batch, open);
        }
        if (finished) {
          return () -> succeed(List.of());
        }
        Attempt source = open == null ? new Attempt() : open;
        stream = source;
        waiting = this;
        timer = Threads.after(allowedNanos, () -> timedOut(source));
        if (open != null) {
          return () -> {};
        }
        SearchRequest rest = rest();
        return () -> source.exchange(rest, Rpc.NO_DEADLINE);
      }
    }

    private SearchRequest rest() {
      int limit = request.getLimit() == 0 ? 0 : (int) (request.getLimit() - received);
      SearchRequest rest =
          request.toBuilder()
              .setCursor(cursor)
              .setLimit(limit)
              .setMinRevision(retries.minRevision())
              .build();
      Rpc.checkSize(rest);
      return rest;
    }

    private void hand(List<dev.prefixd.v1.Entry> batch, @Nullable Attempt source) {
      if (source != null) {
        source.call().request(1);
      }
      succeed(batch);
    }

    private void timedOut(Attempt source) {
      synchronized (SearchReader.this) {
        if (!equals(waiting) || !source.equals(stream)) {
          return;
        }
        waiting = null;
        stream = null;
      }
      source.cancel();
      attemptFailed(Status.DEADLINE_EXCEEDED, source.route);
    }

    @Override
    void abandon() {
      close();
    }
  }

  private final class Attempt extends Rpc<SearchRequest, SearchResponse> {
    private boolean worked;

    Attempt() {
      super(
          session, PrefixSearchServiceGrpc.getSearchMethod(), SearchReader.this.context, Route.ANY);
    }

    @Override
    void onResponse(SearchResponse response) {
      session.revisions.saw(response.getRevision());
      List<dev.prefixd.v1.Entry> batch = response.getEntriesList();
      if (batch.isEmpty()) {
        call().request(1);
        return;
      }
      if (request.getNotTagsCount() > 0 && batch.stream().anyMatch(this::isExcluded)) {
        abort(Session.serverTooOld("not_tags"));
        return;
      }
      Fetch fetch;
      synchronized (SearchReader.this) {
        if (!equals(stream)) {
          return;
        }
        worked = true;
        cursor = response.getCursor();
        received += batch.size();
        // Resuming with a limit of 0 would ask for everything.
        finished = request.getLimit() != 0 && received >= request.getLimit();
        fetch = takeWaiting();
        if (fetch == null) {
          batches.add(batch);
          return;
        }
      }
      fetch.hand(batch, this);
    }

    /** A server of the first release ignores not_tags. */
    private boolean isExcluded(dev.prefixd.v1.Entry entry) {
      return !Collections.disjoint(entry.getTagsList(), request.getNotTagsList());
    }

    @Override
    void onEnd(Status status) {
      Fetch fetch;
      synchronized (SearchReader.this) {
        if (!equals(stream)) {
          return;
        }
        stream = null;
        finished |= status.isOk();
        fetch = takeWaiting();
      }
      // With nobody waiting, the fetch that finds no batch left opens the next stream.
      if (fetch != null && status.isOk()) {
        fetch.succeed(List.of());
      } else if (fetch != null) {
        fetch.attemptFailed(Retries.streamEnded(status, worked), route);
      }
    }
  }
}
