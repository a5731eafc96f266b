package dev.prefixd.server.rpc.memory;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The answers that have been sent and not yet read. An answer cannot be refused, since its write
 * has been applied. So past the capacity, the readers that have been behind for longest are cut
 * off.
 */
public final class Backlog {
  private final long capacity;

  // Guarded by this.
  private final Set<Reader> behind = new LinkedHashSet<>();
  private long total;

  Backlog(long capacity) {
    this.capacity = capacity;
  }

  /** One call or connection. */
  public final class Reader {
    private final Runnable cutOff;

    /** Written under the backlog's lock. */
    private volatile long unread;

    /** {@code cutOff} drops the reader's answers. It may be run under the locks of another call. */
    public Reader(Runnable cutOff) {
      this.cutOff = cutOff;
    }

    public void add(long bytes) {
      List<Reader> slowest = new ArrayList<>(0);
      synchronized (Backlog.this) {
        unread = unread + bytes;
        total += bytes;
        behind.add(this);
        while (total > capacity) {
          Reader oldest = behind.iterator().next();
          oldest.caughtUp();
          slowest.add(oldest);
        }
      }
      slowest.forEach(reader -> reader.cutOff.run());
    }

    public boolean isBehind() {
      return unread > 0;
    }

    /** The reader has taken its answers, or has gone. */
    public void caughtUp() {
      if (isBehind()) {
        synchronized (Backlog.this) {
          total -= unread;
          unread = 0;
          behind.remove(this);
        }
      }
    }
  }
}
