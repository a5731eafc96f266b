package dev.prefixd.server.rpc.backend;

import io.grpc.Status;

/** Hears of every query, including each message of an Autocomplete stream. */
@FunctionalInterface
public interface QueryObserver {
  /**
   * Called once a query has been answered or has failed. This is the hot path, often on a transport
   * thread: it must be quick and must not throw.
   *
   * @param method the bare name of the RPC, such as {@code Suggest}
   * @param index as the user sent it, so possibly empty or malformed
   * @param text the user's prefix, pattern or term
   * @param code {@code ABORTED} for a superseded request
   * @param nanos from arrival to answer; for a Search, the time spent on its batches, which leaves
   *     out waiting for the client
   */
  void queried(String method, String index, String text, Status.Code code, long nanos);
}
