package dev.prefixd.server.rpc.transport;

import java.net.SocketAddress;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Counts one port's connections as they are accepted. Closing one at once would tell its client
 * nothing, so a few surplus ones are kept just long enough for their calls to be refused with the
 * reason.
 */
public final class ConnectionLimiter {
  /** The port closes a surplus connection after this long. */
  public static final int SURPLUS_SECONDS = 3;

  static final int MAX_SURPLUS = 64;

  private final long limit;
  private final AtomicLong admitted = new AtomicLong();
  private final Set<SocketAddress> surplus = ConcurrentHashMap.newKeySet();

  public ConnectionLimiter(long limit) {
    this.limit = limit;
  }

  /**
   * Counts a new connection. Only the thread that accepts them may call this.
   *
   * @return what to run when the connection has closed; null if it must be closed at once
   */
  public @Nullable Runnable count(@Nullable SocketAddress peer) {
    if (admitted.get() < limit) {
      admitted.incrementAndGet();
      return admitted::decrementAndGet;
    }
    if (peer != null && surplus.size() < MAX_SURPLUS && surplus.add(peer)) {
      return () -> surplus.remove(peer);
    }
    return null;
  }

  /** Whether the connection from this peer is past the limit, and must only be refused. */
  public boolean isSurplus(@Nullable SocketAddress peer) {
    return peer != null && surplus.contains(peer);
  }
}
