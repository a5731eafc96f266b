package dev.prefixd.server.rpc.backend;

import static java.util.Objects.requireNonNull;

import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * The costly queries that wait for a worker. Callers take turns, so each waits for at most one
 * query of every other. When the queue is full, the caller with the longest line gives up a place.
 */
@SuppressWarnings({"UndefinedEquals", "CollectionUndefinedEquality"}) // A turn equals only itself.
public final class QueryQueue {
  private final ServerLimits limits;
  private final Map<CostClass, Lane> lanes = new EnumMap<>(CostClass.class);

  /** Guarded by this, as the lanes' lines are. */
  private int size;

  QueryQueue(ServerLimits limits, ThreadPools threads) {
    this.limits = limits;
    for (CostClass costClass : CostClass.values()) {
      if (costClass.isQueued()) {
        lanes.put(costClass, new Lane(threads.of(costClass)));
      }
    }
  }

  /**
   * Has a worker complete the turn, or fails it if the queue has no place for it, now or later. A
   * turn that is cancelled leaves the queue.
   */
  public void add(CostClass costClass, Object caller, CompletableFuture<@Nullable Void> turn) {
    Lane lane = requireNonNull(lanes.get(costClass));
    CompletableFuture<@Nullable Void> refused;
    synchronized (this) {
      refused = size < limits.get(Limit.QUEUED_QUERIES) ? null : leastDeserving(lane, caller, turn);
      if (!turn.equals(refused)) {
        lane.lines.computeIfAbsent(caller, key -> new ArrayDeque<>()).add(turn);
        size++;
      }
    }
    if (refused != null) {
      refused.completeExceptionally(limits.exceeded(Limit.QUEUED_QUERIES));
    }
    if (!turn.equals(refused)) {
      lane.schedule(caller, turn);
    }
  }

  /** The newcomer, unless another line is longer than its own would be. Then that line's last. */
  private CompletableFuture<@Nullable Void> leastDeserving(
      Lane lane, Object caller, CompletableFuture<@Nullable Void> newcomer) {
    Deque<?> own = lane.lines.get(caller);
    Deque<CompletableFuture<@Nullable Void>> longest =
        lanes.values().stream()
            .flatMap(each -> each.lines.values().stream())
            .max(Comparator.comparingInt(Deque::size))
            .orElseThrow();
    if (longest.size() <= (own == null ? 0 : own.size()) + 1) {
      return newcomer;
    }
    size--;
    return longest.removeLast();
  }

  /** The queries of one cost class. */
  private final class Lane implements Runnable {
    private final ThreadPoolExecutor workers;

    /** By caller, in the order of their turns. None is empty. */
    private final Map<Object, Deque<CompletableFuture<@Nullable Void>>> lines =
        new LinkedHashMap<>();

    Lane(ThreadPoolExecutor workers) {
      this.workers = workers;
    }

    /** The workers' own queue holds this lane at least once for each of its turns. */
    void schedule(Object caller, CompletableFuture<@Nullable Void> turn) {
      try {
        workers.execute(this);
      } catch (RuntimeException e) {
        turn.completeExceptionally(e);
      }
      var unused =
          turn.exceptionally(
              failure -> {
                leave(caller, turn);
                return null;
              });
    }

    private void leave(Object caller, CompletableFuture<@Nullable Void> turn) {
      synchronized (QueryQueue.this) {
        Deque<?> line = lines.get(caller);
        if (line != null && line.remove(turn)) {
          size--;
          if (line.isEmpty()) {
            lines.remove(caller);
          }
        }
        // More tasks than the whole queue has turns are sure to find nothing to do.
        if (workers.getQueue().size() > size) {
          workers.remove(this);
        }
      }
    }

    @Override
    public void run() {
      CompletableFuture<@Nullable Void> turn;
      synchronized (QueryQueue.this) {
        if (lines.isEmpty()) {
          return;
        }
        Object caller = lines.keySet().iterator().next();
        Deque<CompletableFuture<@Nullable Void>> line = requireNonNull(lines.remove(caller));
        turn = line.remove();
        size--;
        if (!line.isEmpty()) {
          lines.put(caller, line);
        }
      }
      turn.complete(null);
    }
  }
}
