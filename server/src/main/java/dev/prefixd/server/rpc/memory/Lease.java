package dev.prefixd.server.rpc.memory;

import io.grpc.Context;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Some bytes of a {@link Share}. They return to it when the last holder has released them. */
public final class Lease {
  /** For what is too small to count. */
  public static final Lease NONE = new Lease(null, 0);

  private static final Context.Key<Lease> CURRENT = Context.keyWithDefault("prefixd-lease", NONE);

  private final @Nullable Share share;
  private final long bytes;
  private final AtomicInteger holders = new AtomicInteger(1);

  Lease(@Nullable Share share, long bytes) {
    this.share = share;
    this.bytes = bytes;
  }

  /**
   * Adds a holder to the lease of the request that this thread is handling. A handler calls this if
   * the request may outlive its call, or in a stream, the handling of its message.
   */
  public static Lease retainCurrent() {
    Lease lease = CURRENT.get();
    if (lease.share != null) {
      lease.holders.incrementAndGet();
    }
    return lease;
  }

  /** Runs the handler of the request that this lease is for. */
  public void whileCurrent(Runnable handler) {
    if (share == null) {
      handler.run();
    } else {
      Context.current().withValue(CURRENT, this).run(handler);
    }
  }

  /** Each holder calls this once. */
  public void release() {
    if (share != null && holders.decrementAndGet() == 0) {
      share.release(bytes);
    }
  }
}
