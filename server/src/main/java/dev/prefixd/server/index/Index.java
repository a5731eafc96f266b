package dev.prefixd.server.index;

import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.LeafScan;
import dev.prefixd.server.trie.MergedScan;
import dev.prefixd.server.trie.Scan;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One index: its current {@link Layers}, and the two things that replace them.
 *
 * <p>The concurrency contract:
 *
 * <ul>
 *   <li>A reader takes the read lock just to pick up the layers. They are immutable, so it then
 *       sees one revision for as long as it likes, and holds up nobody.
 *   <li>A writer makes the next delta off the lock, and takes the write lock to publish it.
 *   <li>A compaction freezes the active delta, merges it with the base off the lock, and takes the
 *       write lock to swap the new base in. What the layers hold is the same before and after.
 * </ul>
 *
 * <p>Locks nest in this order: {@code packing}, {@code writing}, {@code state}.
 */
public final class Index {
  private final String name;
  private final Workshop workshop;

  /** Held for a whole compaction. A writer that has outrun one waits here. */
  private final Object packing = new Object();

  /** Held for a whole write, so that the delta it starts from is not frozen meanwhile. */
  private final Object writing = new Object();

  private final ReadWriteLock state = new ReentrantReadWriteLock();
  private Layers layers;
  private boolean retired;

  public Index(String name, Base base, long revision, Workshop workshop) {
    this.name = name;
    this.workshop = workshop;
    this.layers = Layers.of(base, revision);
  }

  public String name() {
    return name;
  }

  public Layers layers() {
    Lock lock = state.readLock();
    lock.lock();
    try {
      return layers;
    } finally {
      lock.unlock();
    }
  }

  /** Applies puts and deletions, in their order. */
  public long write(List<Leaf> changes, long revision) throws IOException {
    List<Leaf> sorted = LeafScan.sorted(changes);
    return write(() -> LeafScan.of(sorted), sorted.size(), revision);
  }

  /**
   * Applies sorted puts and deletions, all at once or not at all. A few go into the delta. So many
   * that they would call for a compaction go straight into a new base, and cost no heap.
   *
   * @return how many more entries the index has
   */
  public long write(Supplier<Scan> changes, long count, long revision) throws IOException {
    Layers last = layers();
    if (!last.frozen().isEmpty() && workshop.policy.isDue(last)) {
      packFrozen();
      compactSoonIfDue();
    }
    Layers before;
    Layers after;
    synchronized (writing) {
      before = layers();
      boolean few = count <= workshop.policy.threshold(before.base().entries());
      Delta next = few ? edit(before, changes.get()) : null;
      after =
          next == null
              ? rewrite(before, changes.get(), revision)
              : update(now -> new Layers(now.base(), now.frozen(), next, revision));
    }
    if (workshop.policy.isDue(after)) {
      compactSoonIfDue();
    }
    return after.entries() - before.entries();
  }

  /**
   * Takes back pending changes from a checkpoint. They stay pending if the heap allows, however
   * many they are, so that a server can start on a disk that has no room for a new base.
   */
  public void restore(List<Leaf> changes) throws IOException {
    synchronized (writing) {
      Layers before = layers();
      boolean fits = before.pendingBytes() <= workshop.policy.maxTotalBytes();
      Delta next = fits ? edit(before, LeafScan.of(LeafScan.sorted(changes))) : null;
      if (next != null) {
        update(now -> new Layers(now.base(), now.frozen(), next, now.revision()));
      } else {
        rewrite(before, LeafScan.of(LeafScan.sorted(changes)), before.revision());
      }
    }
  }

  /** Makes {@code base} the whole of the index. */
  public void replace(Base base, long revision) {
    long start = System.nanoTime();
    synchronized (writing) {
      update(now -> Layers.of(base, revision));
    }
    workshop.announce(name, start);
  }

  /** Packs every change made so far, on the caller's thread. */
  public void compact() throws IOException {
    synchronized (packing) {
      packFrozen();
      freezeIf(current -> true);
      packFrozen();
    }
  }

  /** Lets go of the base. Readers who already have this index still see its last state. */
  public void retire() {
    Lock lock = state.writeLock();
    lock.lock();
    try {
      retired = true;
      workshop.pendingBytes.addAndGet(-layers.pendingBytes());
      layers.base().release();
    } finally {
      lock.unlock();
    }
  }

  private @Nullable Delta edit(Layers from, Scan changes) {
    Delta.Editor editor = new Delta.Editor(from, workshop.policy);
    while (changes.next()) {
      if (!editor.apply(changes.leaf())) {
        return null;
      }
    }
    return editor.publish();
  }

  private Layers rewrite(Layers from, Scan changes, long revision) throws IOException {
    long start = System.nanoTime();
    Base base = workshop.writer.write(from.scanUnder(changes), from.options());
    Layers after = update(now -> Layers.of(base, revision));
    workshop.announce(name, start);
    return after;
  }

  public void compactSoonIfDue() {
    if (freezeIf(workshop.policy::isDue)) {
      workshop.executor.execute(this::packInBackground);
    }
  }

  /** Freezes the active delta if that is called for, unless another is still frozen. */
  private boolean freezeIf(Predicate<Layers> calledFor) {
    synchronized (writing) {
      Layers current = layers();
      if (!current.frozen().isEmpty() || !calledFor.test(current)) {
        return false;
      }
      update(now -> new Layers(now.base(), now.active(), Delta.EMPTY, now.revision()));
      return true;
    }
  }

  private void packInBackground() {
    try {
      do {
        packFrozen();
      } while (!isRetired() && freezeIf(workshop.policy::isDue));
    } catch (IOException | RuntimeException e) {
      // The delta stays frozen and readable. The next writer to fill the active one tries again.
      workshop.announceFailure(name, e);
    }
  }

  @SuppressWarnings("ReferenceEquality") // The question is whether it is still that very delta.
  private void packFrozen() throws IOException {
    long start;
    synchronized (packing) {
      Layers from = layers();
      if (from.frozen().isEmpty() || isRetired()) {
        return;
      }
      start = System.nanoTime();
      List<Scan> scans = List.of(from.frozen().primary().scan(), from.base().primary().scan());
      Base packed = workshop.writer.write(MergedScan.of(scans, false), from.options());
      Layers after =
          update(
              now ->
                  now.frozen() == from.frozen()
                      ? new Layers(packed, Delta.EMPTY, now.active(), now.revision())
                      : now);
      if (after.base() != packed) {
        // A large write has replaced the base meanwhile, or the index is gone.
        packed.release();
        return;
      }
    }
    workshop.announce(name, start);
  }

  /** Publishes the next layers, and releases the base if they have another. */
  private Layers update(UnaryOperator<Layers> change) {
    Layers before;
    Layers after;
    Lock lock = state.writeLock();
    lock.lock();
    try {
      before = layers;
      after = retired ? before : change.apply(before);
      layers = after;
    } finally {
      lock.unlock();
    }
    workshop.pendingBytes.addAndGet(after.pendingBytes() - before.pendingBytes());
    if (after.base() != before.base()) {
      before.base().release();
    }
    return after;
  }

  private boolean isRetired() {
    Lock lock = state.readLock();
    lock.lock();
    try {
      return retired;
    } finally {
      lock.unlock();
    }
  }
}
