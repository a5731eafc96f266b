package dev.prefixd.server.rpc.metrics;

import dev.prefixd.v1.SuggestRequest;
import io.grpc.Status;

/**
 * Sees the queries inside Autocomplete streams, which an interceptor sees only as one long call.
 */
@FunctionalInterface
public interface QueryObserver {
  /**
   * Called once for each response, on the hot path.
   *
   * @param code {@code CANCELLED} for a query that was superseded
   * @param nanos from the query's arrival to its answer
   */
  void answered(SuggestRequest query, Status.Code code, long nanos);
}
