package dev.prefixd.server.index;

import com.google.common.collect.Iterables;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.edit.LeafScan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One index: its current {@link Contents}, and the ways to replace them.
 *
 * <ul>
 *   <li>A reader takes the read lock just to pick up the contents. They are immutable, so it then
 *       sees one revision for as long as it likes, and holds up nobody.
 *   <li>A writer makes the next contents off that lock, and takes the write lock to publish them.
 *   <li>A {@link Rewrite} works on a snapshot, and is told of every later write. It takes the
 *       writer's place only to catch up with the last few, and to publish.
 * </ul>
 *
 * <p>Locks nest in this order: {@code writing}, {@code state}.
 */
public final class Index {
  private static final int RESTORE_BATCH_BYTES = 256 << 10;

  private final String name;
  private final Compactor compactor;
  private final Upkeep upkeep;

  /** Held for a whole write. It guards the three fields below it. */
  final Object writing = new Object();

  private Editor editor;
  private final List<Rewrite> rewrites = new ArrayList<>();
  private boolean retired;

  /** Guards the two fields below it, which change only while {@link #writing} is held too. */
  private final ReadWriteLock state = new ReentrantReadWriteLock();

  private Contents contents;
  private long revision;

  /** Takes over a base, which must be {@linkplain Compactor#upToDate up to date}. */
  public Index(String name, Base base, long revision, Compactor compactor) {
    this.name = name;
    this.compactor = compactor;
    this.contents = Contents.of(base);
    this.editor = new Editor(contents);
    this.revision = revision;
    this.upkeep = new Upkeep(this, compactor);
  }

  public String name() {
    return name;
  }

  /** The index as it is now, which is known to hold every change up to a revision. */
  public View view(long reached) {
    Lock lock = state.readLock();
    lock.lock();
    try {
      return new View(name, contents, Math.max(reached, revision));
    } finally {
      lock.unlock();
    }
  }

  /** What runs this index's background work. */
  public Upkeep upkeep() {
    return upkeep;
  }

  /**
   * Applies an edit, all at once or not at all.
   *
   * @return how many more entries the index has
   */
  public long write(Edit edit, long newRevision) throws IOException {
    long added;
    synchronized (writing) {
      long before = contents.entries();
      List<Leaf> few = edit.leavesIfFew(contents, compactor.inLine);
      if (few != null && editor.apply(few, compactor.policy.maxBytes())) {
        for (int i = 0; i < rewrites.size(); i++) {
          rewrites.get(i).record(LeafScan.of(few), few.size());
        }
        publish(newRevision);
      } else {
        long start = System.nanoTime();
        try {
          replaceBy(edit, edit.applyTo(contents, compactor.inLine), newRevision, start);
        } catch (Reindex.Obstructed e) {
          throw e.answer();
        }
      }
      added = contents.entries() - before;
    }
    upkeep.review();
    return added;
  }

  /** Makes {@code base} the whole of the index. */
  public void replace(Base base, long newRevision) {
    synchronized (writing) {
      overtakeWith(new Editor(Contents.of(base)), newRevision, System.nanoTime());
    }
    upkeep.review();
  }

  /**
   * Takes back the pending changes of a checkpoint. They stay pending if the heap allows, however
   * many they are, so that a server can start on a disk that has no room for a new base.
   */
  public void restore(Iterable<Entry> puts, Iterable<EntryKey> deletions) throws IOException {
    Folding folding = contents().options().folding();
    Iterator<Leaf> changes =
        Iterables.concat(
                Iterables.transform(puts, entry -> EntryLeaves.encode(entry, folding)),
                Iterables.transform(deletions, key -> EntryLeaves.deletion(key, folding)))
            .iterator();
    synchronized (writing) {
      while (changes.hasNext()) {
        List<Leaf> sorted = LeafScan.sorted(nextBatch(changes));
        long room = compactor.policy.maxTotalBytes() - contents.pendingBytes();
        if (room < 0 || !editor.apply(sorted, room)) {
          editor =
              new Editor(Contents.of(compactor.writer.write(contents, () -> LeafScan.of(sorted))));
        }
        publish(revision);
      }
    }
    upkeep.review();
  }

  private static List<Leaf> nextBatch(Iterator<Leaf> changes) {
    List<Leaf> batch = new ArrayList<>();
    for (long bytes = 0; bytes < RESTORE_BATCH_BYTES && changes.hasNext(); ) {
      Leaf change = changes.next();
      batch.add(change);
      bytes += Editor.sizeOf(change);
    }
    return batch;
  }

  /** Compacts on the caller's thread, while writes wait. It is the last defence of the heap. */
  public void compactNow() throws IOException {
    synchronized (writing) {
      long start = System.nanoTime();
      Editor compacted = Edit.COMPACT.applyTo(contents, compactor.inLine);
      // The upkeep under way would come too late.
      rewrites.stream().filter(Rewrite::isUpkeep).forEach(Rewrite::overtake);
      switchTo(compacted, revision, start);
    }
    upkeep.review();
  }

  /** Lets go of the base. Readers who already have this index still see its last state. */
  public void retire() {
    synchronized (writing) {
      retired = true;
      rewrites.forEach(Rewrite::overtake);
      compactor.pendingBytes.addAndGet(-contents.pendingBytes());
      contents.base().release();
    }
    upkeep.stop();
  }

  Contents contents() {
    return view(0).contents();
  }

  /**
   * Works an edit out beside the writes, again if a write overtakes it. The caller must then {@link
   * #commit} the result or {@link #abandon} it. Null if the index is gone.
   *
   * @param edits makes the edit for the index's options; null if there is nothing to work out
   * @param leavingBase told when the result is known not to build on the index's base
   */
  @Nullable Rewrite rewrite(Function<View, @Nullable Edit> edits, Runnable leavingBase)
      throws IOException {
    while (true) {
      View seen = view(0);
      Edit edit = edits.apply(seen);
      Rewrite rewrite;
      synchronized (writing) {
        if (edit == null || retired) {
          return null;
        } else if (!contents.options().equals(seen.options())) {
          continue;
        }
        rewrite = new Rewrite(edit, contents, this, compactor, leavingBase);
        rewrites.add(rewrite);
      }
      boolean fits = false;
      try {
        rewrite.run();
        rewrite.keepUp();
        synchronized (writing) {
          fits = rewrite.fits(contents);
        }
        if (fits) {
          return rewrite;
        }
      } catch (Rewrite.Overtaken e) {
        // It begins again, from the index as it is now.
      } finally {
        if (!fits) {
          abandon(rewrite);
        }
      }
    }
  }

  /** Publishes a rewrite that changes no entry, unless it has been overtaken. */
  boolean commit(Rewrite rewrite, long startNanos) throws IOException {
    synchronized (writing) {
      try {
        if (!rewrite.fits(contents)) {
          return false;
        }
        switchTo(rewrite.finish(), revision, startNanos);
        return true;
      } finally {
        abandon(rewrite);
      }
    }
  }

  /**
   * Publishes a rewrite as the change of a revision.
   *
   * @return how many more entries the index has; empty if the rewrite has been overtaken
   */
  OptionalLong commitChange(Rewrite rewrite, long newRevision, long startNanos) throws IOException {
    long added;
    synchronized (writing) {
      if (!rewrite.fits(contents)) {
        return OptionalLong.empty();
      }
      long before = contents.entries();
      replaceBy(rewrite.edit(), rewrite.finish(), newRevision, startNanos);
      added = contents.entries() - before;
    }
    upkeep.review();
    return OptionalLong.of(added);
  }

  void abandon(Rewrite rewrite) {
    synchronized (writing) {
      rewrites.remove(rewrite);
      rewrite.discard();
    }
  }

  /** Publishes the result of an edit. Other rewrites go on if their results are still of use. */
  private void replaceBy(Edit edit, Editor next, long newRevision, long startNanos) {
    rewrites.removeIf(rewrite -> rewrite.edit().equals(edit));
    if (!next.contents().options().equals(contents.options())) {
      overtakeWith(next, newRevision, startNanos);
      return;
    }
    for (Rewrite other : rewrites) {
      try (KeyChanges written = edit.listedChanges(contents, compactor.inLine)) {
        if (written != null) {
          other.record(written.scan(), edit.count(contents));
        } else {
          other.miss();
        }
      } catch (IOException e) {
        other.miss();
      }
    }
    switchTo(next, newRevision, startNanos);
  }

  private void overtakeWith(Editor next, long newRevision, long startNanos) {
    rewrites.forEach(Rewrite::overtake);
    rewrites.clear();
    switchTo(next, newRevision, startNanos);
  }

  private void switchTo(Editor next, long newRevision, long startNanos) {
    editor = next;
    if (publish(newRevision)) {
      compactor.announce(name, startNanos);
    }
  }

  /** Publishes the editor's contents. If they have another base, releases the old, and says so. */
  @SuppressWarnings("ReferenceEquality") // A base is its identity.
  private boolean publish(long newRevision) {
    Contents before = contents;
    Lock lock = state.writeLock();
    lock.lock();
    try {
      contents = editor.contents();
      revision = newRevision;
    } finally {
      lock.unlock();
    }
    compactor.pendingBytes.addAndGet(contents.pendingBytes() - before.pendingBytes());
    if (contents.base() == before.base()) {
      return false;
    }
    before.base().release();
    return true;
  }
}
