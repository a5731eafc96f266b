package dev.prefixd.server.index;

import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.LeafScan;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Edit} that is worked out on a snapshot while writes go on. Compactions, repacks and
 * large changes all run this way, so none holds up a write for longer than its last catching up.
 *
 * <p>One thread at a time runs it. The journal and {@link #overtaken} are guarded by the index's
 * lock for writing.
 */
final class Rewrite {
  /** So few writes are carried over quickly enough to do it while other writes wait. */
  private static final int FEW_WRITES = 256;

  /** Writers whom so many rounds have not caught up with are faster, and have to wait once. */
  private static final int MAX_ROUNDS = 16;

  private final Edit edit;
  private final Contents snapshot;
  private final Object writing;

  /** The writes that the result has yet to get, the last of each key. */
  private Map<ByteBuffer, Leaf> journal = new HashMap<>();

  /** Whether the index has changed in a way that the journal does not hold. */
  private boolean overtaken;

  private @Nullable Editor result;

  Rewrite(Edit edit, Contents snapshot, Object writing) {
    this.edit = edit;
    this.snapshot = snapshot;
    this.writing = writing;
  }

  Edit edit() {
    return edit;
  }

  void record(List<Leaf> writes) {
    writes.forEach(write -> journal.put(ByteBuffer.wrap(write.key()), write));
  }

  void overtake() {
    overtaken = true;
    journal = new HashMap<>();
  }

  /** Does nearly all the work, without the lock. */
  void run(Compactor compactor) throws IOException {
    result = edit.applyTo(snapshot, compactor);
    for (int round = 0; round < MAX_ROUNDS && catchUp(result) > FEW_WRITES; round++) {
      compactor.checkOpen();
      if (compactor.policy.isRepackDue(result.contents())) {
        result = Editor.repacking(result.contents());
      }
    }
  }

  /** Whether {@link #finish} would give the right result. Call with the lock. */
  @SuppressWarnings("ReferenceEquality") // A base is its identity.
  boolean fits(Contents current) {
    // A result that builds on the snapshot's base must not bring that back once it is released.
    return !overtaken && result != null && (hasOwnBase() || current.base() == snapshot.base());
  }

  /** Hands over the result, with every write so far. Call with the lock. */
  Editor finish() throws IOException {
    Editor finished = Objects.requireNonNull(result);
    catchUp(finished);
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
    return result != null && result.contents().base() != snapshot.base();
  }

  private int catchUp(Editor editor) throws IOException {
    Collection<Leaf> writes;
    synchronized (writing) {
      writes = journal.values();
      journal = new HashMap<>();
    }
    List<Leaf> carried = new ArrayList<>(writes.size());
    for (Leaf write : writes) {
      Leaf after = edit.carryOver(write);
      if (after != null) {
        carried.add(after);
      }
    }
    editor.apply(LeafScan.sorted(carried), Long.MAX_VALUE);
    return writes.size();
  }
}
