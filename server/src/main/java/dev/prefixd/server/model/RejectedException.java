package dev.prefixd.server.model;

import org.jspecify.annotations.Nullable;

/** A request that cannot be served. The message is for the user, and names the cause. */
public final class RejectedException extends RuntimeException {
  /** Named as the gRPC statuses that they become. */
  public enum Reason {
    INVALID_ARGUMENT,
    NOT_FOUND,
    ALREADY_EXISTS,
    ABORTED,
    FAILED_PRECONDITION,
    RESOURCE_EXHAUSTED,
    /** The only reason after which a write may yet turn out to have been applied. */
    UNAVAILABLE
  }

  private final Reason reason;

  public RejectedException(Reason reason, String message) {
    this(reason, message, null);
  }

  public RejectedException(Reason reason, String message, @Nullable Throwable cause) {
    super(message, cause, true, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
