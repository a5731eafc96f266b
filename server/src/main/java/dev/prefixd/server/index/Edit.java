package dev.prefixd.server.index;

import com.google.common.collect.Lists;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.search.KeyMatch;
import dev.prefixd.server.index.search.Searcher;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.LeafScan;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.Trie;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A change to an index, in a form that can be worked out ahead of its turn.
 *
 * <p>A large edit is applied to a snapshot in the background. The writes that came after the
 * snapshot are then {@linkplain #carryOver carried over} onto the result, which gives just what
 * applying the edit after them would.
 */
public abstract class Edit {
  /** A compaction: it changes no entry, but makes a new base. */
  static final Edit COMPACT =
      new Edit() {
        @Override
        Editor applyTo(Contents from, Compactor compactor) throws IOException {
          return new Editor(Contents.of(compactor.writer.compact(from)));
        }
      };

  /** Changes no entry either, but drops the arena's replaced blocks. */
  static final Edit REPACK =
      new Edit() {
        @Override
        Editor applyTo(Contents from, Compactor compactor) throws IOException {
          return Editor.repacking(from);
        }
      };

  Edit() {}

  /**
   * Puts entries, of which the last of an identity wins.
   *
   * @throws RejectedException if one does not fit the options
   */
  public static Edit put(List<Entry> entries, IndexOptions options) {
    List<Leaf> leaves = new ArrayList<>(entries.size());
    for (Entry entry : entries) {
      options.checkEntry(entry, leaves.size());
      leaves.add(EntryLeaves.encode(entry, options.folding()));
    }
    return new OfList(leaves);
  }

  public static Edit delete(List<EntryKey> keys, IndexOptions options) {
    return new OfList(
        List.copyOf(Lists.transform(keys, key -> EntryLeaves.deletion(key, options.folding()))));
  }

  public static Edit deletePrefix(String prefix, IndexOptions options) {
    return new DeletePrefix(KeyMatch.of(Match.prefix(prefix), options.folding()));
  }

  /** Puts the entries of a base that has the index's options. */
  public static Edit merge(Base loaded) {
    return new Merge(loaded.tries().entries());
  }

  /** Gives the index other options, which go together. */
  public static Edit reindex(IndexOptions options) {
    return new Reindex(options);
  }

  /** The edit's puts and deletions, if they do not depend on the index and are on the heap. */
  @Nullable List<Leaf> listedLeaves() {
    return null;
  }

  /** The edit's puts and deletions in key order, if they are few enough to stay pending. */
  @Nullable List<Leaf> leavesIfFew(Contents from, CompactionPolicy policy) {
    return null;
  }

  /**
   * An editor that holds the result. Its base is either that of {@code from}, or a new one which
   * the caller then owns.
   */
  abstract Editor applyTo(Contents from, Compactor compactor) throws IOException;

  /** What a put or deletion that precedes this edit becomes after it; null if it is overruled. */
  @Nullable Leaf carryOver(Leaf write) {
    return write;
  }

  /** Puts and deletes entries. A few stay pending; more go straight into a new base. */
  private abstract static class OfEntries extends Edit {
    /** The most leaves to make at once. A collection stops every thread while it copies them. */
    private static final int STEP = 8192;

    abstract long count(Contents from);

    abstract Scan scan(Contents from);

    abstract boolean covers(byte[] key);

    @Override
    final @Nullable List<Leaf> leavesIfFew(Contents from, CompactionPolicy policy) {
      long count = count(from);
      if (!mayStayPending(count, from, policy) || (count > STEP && listedLeaves() == null)) {
        return null;
      }
      List<Leaf> leaves = new ArrayList<>((int) Math.min(count, 1 << 10));
      long bytes = 0;
      for (Scan scan = scan(from); bytes <= policy.maxBytes() && scan.next(); ) {
        leaves.add(scan.leaf());
        bytes += Editor.sizeOf(leaves.get(leaves.size() - 1));
      }
      return bytes <= policy.maxBytes() ? leaves : null;
    }

    @Override
    final Editor applyTo(Contents from, Compactor compactor) throws IOException {
      Editor editor = new Editor(from);
      return mayStayPending(count(from), from, compactor.policy)
              && applyInSteps(scan(from), editor, compactor.policy.maxBytes())
          ? editor
          : new Editor(Contents.of(compactor.writer.write(from.tries(), () -> scan(from))));
    }

    private static boolean mayStayPending(long count, Contents from, CompactionPolicy policy) {
      return count <= policy.threshold(from.base().entries())
          && count <= policy.maxBytes() / Editor.BYTES_PER_LEAF;
    }

    /** Returns false, and leaves the editor of no use, once they take more than so many bytes. */
    private static boolean applyInSteps(Scan scan, Editor editor, long maxBytes)
        throws IOException {
      long before = editor.contents().pendingBytes();
      for (boolean more = scan.next(); more; ) {
        long room = maxBytes - (editor.contents().pendingBytes() - before);
        List<Leaf> step = new ArrayList<>();
        long bytes = 0;
        for (; more && step.size() < STEP && bytes <= room; more = scan.next()) {
          step.add(scan.leaf());
          bytes += Editor.sizeOf(step.get(step.size() - 1));
        }
        if (bytes > room || !editor.apply(step, room)) {
          return false;
        }
      }
      return true;
    }

    @Override
    final @Nullable Leaf carryOver(Leaf write) {
      return covers(write.key()) ? null : write;
    }
  }

  private static final class OfList extends OfEntries {
    private final List<Leaf> sorted;

    OfList(List<Leaf> leaves) {
      sorted = LeafScan.sorted(leaves);
    }

    @Override
    List<Leaf> listedLeaves() {
      return sorted;
    }

    @Override
    long count(Contents from) {
      return sorted.size();
    }

    @Override
    Scan scan(Contents from) {
      return LeafScan.of(sorted);
    }

    @Override
    boolean covers(byte[] key) {
      return Collections.binarySearch(sorted, Leaf.deletion(key), LeafScan.BY_KEY) >= 0;
    }
  }

  private static final class Merge extends OfEntries {
    private final Trie loaded;

    Merge(Trie loaded) {
      this.loaded = loaded;
    }

    @Override
    long count(Contents from) {
      return loaded.count();
    }

    @Override
    Scan scan(Contents from) {
      return loaded.scan();
    }

    @Override
    boolean covers(byte[] key) {
      return loaded.find(key) != null;
    }
  }

  private static final class DeletePrefix extends OfEntries {
    private final KeyMatch match;

    DeletePrefix(KeyMatch match) {
      this.match = match;
    }

    @Override
    long count(Contents from) {
      return new Searcher(from.tries(), new StepCounter(StopCheck.NONE)).count(match);
    }

    @Override
    Scan scan(Contents from) {
      Scan matches = new Searcher(from.tries(), new StepCounter(StopCheck.NONE)).scan(match);
      return new LeafScan(
          () ->
              matches.next()
                  ? Leaf.deletion(Arrays.copyOf(matches.key(), matches.keyLength()))
                  : null);
    }

    @Override
    boolean covers(byte[] key) {
      return match.matcher(0).matchEnd(key, 0, KeyText.end(key, 0)) >= 0;
    }
  }

  private static final class Reindex extends Edit {
    private final IndexOptions options;

    Reindex(IndexOptions options) {
      this.options = options;
    }

    @Override
    Editor applyTo(Contents from, Compactor compactor) throws IOException {
      if (options.infix() == Infix.SUBSTRINGS) {
        for (Scan scan = from.tries().entries().scan(); scan.next(); ) {
          check(EntryLeaves.decode(scan));
        }
      }
      return new Editor(Contents.of(compactor.writer.reindex(from.tries().entries(), options)));
    }

    @Override
    Leaf carryOver(Leaf write) {
      Entry entry = EntryLeaves.decode(write);
      if (write.isDeletion()) {
        return EntryLeaves.deletion(entry.key(), options.folding());
      }
      check(entry);
      return EntryLeaves.encode(entry, options.folding());
    }

    private void check(Entry entry) {
      try {
        options.checkEntry(entry, -1);
      } catch (RejectedException e) {
        String start = entry.term().substring(0, entry.term().offsetByCodePoints(0, 40));
        throw new RejectedException(
            RejectedException.Reason.FAILED_PRECONDITION,
            "infix: the index holds \"%s...\", whose %s".formatted(start, e.getMessage()),
            e);
      }
    }
  }
}
