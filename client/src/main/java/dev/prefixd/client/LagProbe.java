package dev.prefixd.client;

import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.ListIndexesRequest;
import dev.prefixd.v1.ListIndexesResponse;
import io.grpc.Context;
import io.grpc.Status;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether reads time out because the server is behind the revision that they wait for.
 */
final class LagProbe {
  private static final long FRESH_NANOS = TimeUnit.MINUTES.toNanos(1);

  private record Reading(long revision, long takenAt) {}

  private final Session session;
  private final AtomicBoolean probing = new AtomicBoolean();
  private volatile @Nullable Reading last;

  LagProbe(Session session) {
    this.session = session;
  }

  /** Asks a server for its revision, by a read that waits for none. */
  void run(Context context) {
    if (!probing.compareAndSet(false, true)) {
      return;
    }

    Rpc<ListIndexesRequest, ListIndexesResponse> rpc =
        new Rpc<>(session, IndexServiceGrpc.getListIndexesMethod(), context, Route.ANY) {
          @Override
          void onResponse(ListIndexesResponse response) {
            last = new Reading(response.getRevision(), System.nanoTime());
          }

          @Override
          void onEnd(Status status) {
            if (!status.isOk()) {
              last = null;
            }
            probing.set(false);
          }
        };
    rpc.exchange(ListIndexesRequest.getDefaultInstance(), session.timeout.toNanos());
  }

  /** Returns the explanation for a read that waited for a revision in vain, if lag is the cause. */
  @Nullable PrefixException explain(long awaited) {
    Reading reading = last;
    if (reading == null
        || reading.revision >= awaited
        || System.nanoTime() - reading.takenAt > FRESH_NANOS) {
      return null;
    }
    return new PrefixException.ServerBehind(
        "the server is at revision "
            + reading.revision
            + ", but this client has seen "
            + awaited
            + ": it is a lagging replica, or it restarted empty or from a backup."
            + " To read its data anyway, write to it or call PrefixClient.resetRevision()");
  }
}
