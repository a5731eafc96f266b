package dev.prefixd.server.index;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Orders one index's compactions and prepared edits. They go one at a time and in the order asked,
 * since a new base would make the result of the other useless.
 *
 * <p>An edit that writes a base of its own is the exception, and lets compactions pass. It may take
 * minutes, and writers who have filled the arena would otherwise wait for all of that. Thread-safe.
 */
final class RewriteQueue {
  private record Waiter(boolean compaction, Runnable start) {}

  private final List<Waiter> waiting = new ArrayList<>();
  private boolean compacting;
  private boolean editing;
  private boolean editNeedsBase;

  /** Starts a compaction now or in its turn. It must then call {@link #endCompaction}. */
  void compaction(Runnable start) {
    change(() -> waiting.add(new Waiter(true, start)));
  }

  /** Starts an edit now or in its turn. It must then call {@link #endEdit}. */
  void edit(Runnable start) {
    change(() -> waiting.add(new Waiter(false, start)));
  }

  /** Says that the edit under way does not build on the index's base. */
  void leaveBase() {
    change(() -> editNeedsBase = false);
  }

  void endCompaction() {
    change(() -> compacting = false);
  }

  void endEdit() {
    change(() -> editing = editNeedsBase = false);
  }

  private void change(Runnable change) {
    Waiter next;
    synchronized (this) {
      change.run();
      next = takeNext();
    }
    if (next != null) {
      next.start.run();
    }
  }

  private @Nullable Waiter takeNext() {
    if (compacting || editNeedsBase) {
      return null;
    }
    for (int i = 0; i < waiting.size(); i++) {
      if (waiting.get(i).compaction) {
        compacting = true;
        return waiting.remove(i);
      } else if (!editing) {
        editing = true;
        editNeedsBase = true;
        return waiting.remove(i);
      }
    }
    return null;
  }
}
