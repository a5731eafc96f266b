package dev.prefixd.server.index;

import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.trie.Scan;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Edit} that is worked out on a snapshot while writes go on. Compactions, repacks and
 * large changes all run this way, so none holds up a write for longer than its last catching up.
 *
 * <p>One thread at a time runs it. The journal is guarded by the index's lock for writing.
 */
final class Rewrite {
  /** So few writes are carried over quickly enough to do it while other writes wait. */
  private static final int FEW_WRITES = 256;

  /** Writers whom so many rounds have not caught up with are faster, and have to wait once. */
  private static final int MAX_ROUNDS = 16;

  private final Edit edit;
  private final Base snapshotBase;
  private final Index index;
  private final EditContext context;
  private final Pace pace = new Pace();

  /** The writes that the result has yet to get. */
  private Journal journal;

  /** Whether the index has changed so that the result is of no use. */
  private volatile boolean overtaken;

  private @Nullable Editor result;

  /** Ends the work on a result that is of no use, which frees the snapshot and the turn. */
  static final class Overtaken extends RuntimeException {
    Overtaken() {
      super(null, null, false, false);
    }
  }

  Rewrite(Edit edit, Contents snapshot, Index index, Compactor compactor, Runnable leavingBase) {
    this.edit = edit;
    this.snapshotBase = snapshot.base();
    this.index = index;
    StopCheck wanted =
        () -> {
          compactor.checkOpen();
          if (overtaken) {
            throw new Overtaken();
          }
        };
    this.context =
        new EditContext(compactor.policy, compactor.writer.stoppingAt(wanted), leavingBase);
    this.journal = journalSince(snapshot);
  }

  Edit edit() {
    return edit;
  }

  /** Takes note of a write of about so many entries. Call with the lock. */
  void record(Scan written, long entries) {
    journal.record(written);
    // The arena's limit already holds back those who outrun a compaction or a repack.
    long pause = isUpkeep() ? 0 : pace.pauseAfter(entries, System.nanoTime());
    if (pause > 0) {
      index.upkeep().pauseWriters(pause);
    }
  }

  /** Takes note of a write whose entries are not known. Call with the lock. */
  void miss() {
    if (isUpkeep()) {
      overtake();
    } else {
      journal.forget();
    }
  }

  /** Whether it only frees memory, and so has no purpose once the index has a new base. */
  boolean isUpkeep() {
    return edit.equals(Edit.COMPACT) || edit.equals(Edit.REPACK);
  }

  void overtake() {
    overtaken = true;
    journal.forget();
  }

  /** Does nearly all the work, without the lock. */
  void run() throws IOException {
    Contents snapshot;
    synchronized (index.writing) {
      snapshot = journal.since();
    }
    long start = System.nanoTime();
    result = edit.applyTo(snapshot, context);
    pace.set(Math.max(snapshot.entries(), result.contents().entries()), System.nanoTime() - start);
  }

  /** Carries writes over, without the lock, until only a few are left. */
  void keepUp() throws IOException {
    for (int round = 0; round < MAX_ROUNDS && isBehind(); round++) {
      context.checkWanted();
      Contents caughtUp = catchUp().contents();
      if (context.policy().isRepackDue(caughtUp)) {
        result = Editor.repacking(caughtUp);
      }
    }
    pace.lift();
  }

  /** Whether {@link #finish} would hold up other writes. */
  boolean isBehind() {
    synchronized (index.writing) {
      return !overtaken && !journal.hasAtMost(FEW_WRITES);
    }
  }

  /** Whether {@link #finish} would give the right result. Call with the lock. */
  @SuppressWarnings("ReferenceEquality") // A base is its identity.
  boolean fits(Contents current) {
    // A result that builds on the snapshot's base must not bring that back once it is released.
    return !overtaken && result != null && (hasOwnBase() || current.base() == snapshotBase);
  }

  /** Hands over the result, with every write so far. Call with the lock. */
  Editor finish() throws IOException {
    Editor finished = catchUp();
    result = null;
    return finished;
  }

  /** Lets go of a result that was not handed over. */
  void discard() {
    if (result != null && hasOwnBase()) {
      result.contents().base().release();
    }
    result = null;
  }

  @SuppressWarnings("ReferenceEquality") // A base is its identity.
  private boolean hasOwnBase() {
    return result != null && result.contents().base() != snapshotBase;
  }

  private Editor catchUp() throws IOException {
    Editor editor = Objects.requireNonNull(result);
    Contents now;
    Journal writes;
    synchronized (index.writing) {
      if (overtaken || journal.hasAtMost(0)) {
        return editor;
      }
      now = index.contents();
      writes = journal;
      journal = journalSince(now);
    }
    long start = System.nanoTime();
    long[] count = {0};
    Scan needed =
        KeyChanges.map(
            writes.upTo(now),
            write -> {
              count[0]++;
              return edit.carryOver(write, now.tries());
            });
    try (KeyChanges carried = KeyChanges.sorting(needed, context)) {
      CompactionPolicy policy = context.policy();
      long room = policy.maxTotalBytes() - editor.contents().pendingBytes();
      if (!EntryEdit.applyInSteps(carried.scan(), editor, policy.maxBytes(), room)) {
        // What was applied is simply applied again.
        Base base = context.writer().write(editor.contents(), carried::scan);
        discard();
        editor = new Editor(Contents.of(base));
        result = editor;
      }
      edit.checkCarried(carried, editor.contents().tries());
    }
    pace.set(count[0], System.nanoTime() - start);
    return editor;
  }

  private Journal journalSince(Contents contents) {
    return new Journal(contents, context.policy().maxBytes() / 2);
  }
}
