package dev.prefixd.server.index;

import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An edit that puts and deletes entries. A few stay pending; more go straight into a new base. */
abstract class EntryEdit extends Edit {
  /** The most leaves to make at once. A collection stops every thread while it copies them. */
  private static final int STEP = 8192;

  @Override
  abstract long count(Contents from);

  abstract KeyChanges changes(Contents from, EditContext context) throws IOException;

  /** Whether its request names the entries, which are thus no more than a message holds. */
  abstract boolean isListed();

  @Override
  final @Nullable KeyChanges listedChanges(Contents from, EditContext context) throws IOException {
    return isListed() ? changes(from, context) : null;
  }

  @Override
  final @Nullable List<Leaf> leavesIfFew(Contents from, EditContext context) throws IOException {
    long count = count(from);
    long maxBytes = context.policy().maxBytes();
    if (!mayStayPending(count, from, context.policy()) || (count > STEP && !isListed())) {
      return null;
    }
    List<Leaf> leaves = new ArrayList<>((int) Math.min(count, 1 << 10));
    long bytes = 0;
    try (KeyChanges changes = changes(from, context)) {
      for (Scan scan = changes.scan(); bytes <= maxBytes && scan.next(); ) {
        leaves.add(scan.leaf());
        bytes += Editor.sizeOf(leaves.get(leaves.size() - 1));
      }
    }
    return bytes <= maxBytes ? leaves : null;
  }

  @Override
  final Editor applyTo(Contents from, EditContext context) throws IOException {
    boolean few = mayStayPending(count(from), from, context.policy());
    if (!few) {
      context.leavingBase().run();
    }
    try (KeyChanges changes = changes(from, context)) {
      Editor editor = new Editor(from);
      long maxBytes = context.policy().maxBytes();
      if (few && applyInSteps(changes.scan(), editor, maxBytes, maxBytes)) {
        return editor;
      }
      context.leavingBase().run();
      return new Editor(Contents.of(context.writer().write(from, changes::scan)));
    }
  }

  private static boolean mayStayPending(long count, Contents from, CompactionPolicy policy) {
    return count <= policy.threshold(from.base().entries())
        && count <= policy.maxBytes() / Editor.BYTES_PER_LEAF;
  }

  /**
   * Applies changes a few at a time. Returns false, with only some applied, if they need more heap.
   *
   * @param stepBytes what the leaves of one step, and their secondary keys, may each take
   * @param growthBytes how much more the editor may hold afterwards
   */
  static boolean applyInSteps(Scan scan, Editor editor, long stepBytes, long growthBytes)
      throws IOException {
    long before = editor.contents().pendingBytes();
    List<Leaf> step = new ArrayList<>();
    int most = STEP;
    long bytes = 0;
    for (boolean more = scan.next(); more || !step.isEmpty(); ) {
      for (; more && step.size() < most && bytes <= stepBytes / 2; more = scan.next()) {
        step.add(scan.leaf());
        bytes += Editor.sizeOf(step.get(step.size() - 1));
      }
      List<Leaf> taken = step.subList(0, Math.min(most, step.size()));
      if (editor.apply(List.copyOf(taken), stepBytes)) {
        bytes -= taken.stream().mapToLong(Editor::sizeOf).sum();
        taken.clear();
      } else {
        // Entries with many keys each take smaller steps.
        most = taken.size() / 2;
      }
      if (most == 0 || editor.contents().pendingBytes() - before > growthBytes) {
        return false;
      }
    }
    return true;
  }
}
