package dev.prefixd.server.rpc.backend;

import dev.prefixd.server.model.RejectedException;
import java.time.Duration;
import java.util.Arrays;

/**
 * The limits that an operator may set. Immutable. The fixed ones are in {@link
 * dev.prefixd.server.model.Limits}.
 */
public final class ServerLimits {
  /** One limit, and the flag that sets it. */
  public enum Limit {
    CONNECTIONS("--max-connections", 4096, "open connections"),
    STREAMS_PER_CONNECTION("--max-streams-per-connection", 1024, "open calls on one connection"),
    INDEXES("--max-indexes", 256, "indexes"),
    ARRIVING_BYTES(
        "--max-arriving-bytes", 64L << 20, "bytes of large requests that are still arriving"),
    QUEUED_WRITES("--max-queued-writes", 4096, "writes waiting to be applied"),
    QUEUED_WRITE_BYTES(
        "--max-queued-write-bytes", 64L << 20, "bytes of memory for writes waiting to be applied"),
    LOADS("--max-loads", 2, "Loads at once"),
    LOAD_BYTES("--max-load-bytes", 16L << 30, "bytes in one Load"),
    WAITING_READS("--max-waiting-reads", 4096, "reads waiting for their min_revision"),
    QUEUED_QUERIES("--max-queued-queries", 1024, "costly queries waiting for a worker"),
    SUGGEST_STEPS("--max-suggest-steps", 20_000_000, "steps of work for a suggest token's query"),
    STALL_MILLIS("--stall-timeout", 60_000, "milliseconds that a stream may make no progress");

    private final String flag;
    private final long defaultValue;
    private final String description;

    Limit(String flag, long defaultValue, String description) {
      this.flag = flag;
      this.defaultValue = defaultValue;
      this.description = description;
    }

    public String flag() {
      return flag;
    }

    public long defaultValue() {
      return defaultValue;
    }

    /** What is counted, in words that can follow the number. */
    public String description() {
      return description;
    }
  }

  public static final ServerLimits DEFAULT =
      new ServerLimits(Arrays.stream(Limit.values()).mapToLong(Limit::defaultValue).toArray());

  private final long[] values;

  private ServerLimits(long[] values) {
    this.values = values;
  }

  @SuppressWarnings("EnumOrdinal") // The ordinals never leave this object.
  public long get(Limit limit) {
    return values[limit.ordinal()];
  }

  /**
   * Returns these limits with one changed.
   *
   * @throws IllegalArgumentException if the value is not positive
   */
  @SuppressWarnings("EnumOrdinal")
  public ServerLimits with(Limit limit, long value) {
    if (value <= 0) {
      throw new IllegalArgumentException(limit.flag() + " must be positive, but is " + value);
    }
    long[] changed = values.clone();
    changed[limit.ordinal()] = value;
    return new ServerLimits(changed);
  }

  public Duration stallTimeout() {
    return Duration.ofMillis(get(Limit.STALL_MILLIS));
  }

  public ServerLimits withStallTimeout(Duration timeout) {
    return with(Limit.STALL_MILLIS, timeout.toMillis());
  }

  /** The answer to a request that would pass a limit. */
  public RejectedException exceeded(Limit limit) {
    return new RejectedException(
        RejectedException.Reason.RESOURCE_EXHAUSTED,
        "past the server's limit of "
            + get(limit)
            + " "
            + limit.description()
            + " ("
            + limit.flag()
            + ")");
  }
}
