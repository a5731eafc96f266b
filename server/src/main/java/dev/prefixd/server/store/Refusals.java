package dev.prefixd.server.store;

import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.store.disk.StoreException;
import java.io.IOException;

/** What clients are told when the disk, and not their request, is at fault. */
final class Refusals {
  private Refusals() {}

  static RejectedException stopping() {
    return new RejectedException(Reason.UNAVAILABLE, "the server is shutting down");
  }

  /** For a request that has left no trace. */
  static RejectedException notStored(IOException cause) {
    return new RejectedException(
        Reason.RESOURCE_EXHAUSTED,
        "the server cannot write to its data folder (%s). No entry was changed; try again once the disk has room"
            .formatted(StoreException.describe(cause)),
        cause);
  }

  /** For a log whose contents are no longer known. */
  static RejectedException untilRestart(Throwable cause) {
    return new RejectedException(
        Reason.UNAVAILABLE,
        "the server's log has failed (%s). It serves reads, but takes no write until it is restarted"
            .formatted(StoreException.describe(cause)),
        cause);
  }
}
