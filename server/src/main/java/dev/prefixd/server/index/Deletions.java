package dev.prefixd.server.index;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.Identities;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.search.KeyMatch;
import dev.prefixd.server.index.search.Searcher;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.edit.LeafScan;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The edits that delete entries. */
final class Deletions {
  private Deletions() {}

  /** Deletes the entries that have some identities. */
  static final class Listed extends EntryEdit {
    private final IndexOptions options;

    /** Deletions whose keys are the identities, in order. */
    private final List<Leaf> identities;

    Listed(List<EntryKey> keys, IndexOptions options) {
      this.options = options;
      this.identities =
          LeafScan.sorted(
              keys.stream().map(key -> Leaf.deletion(Identities.of(options, key))).toList());
    }

    @Override
    boolean isListed() {
      return true;
    }

    @Override
    long count(Contents from) {
      return identities.size();
    }

    @Override
    KeyChanges changes(Contents from, EditContext context) throws IOException {
      KeyChanges listed = () -> LeafScan.of(identities);
      if (options.identity() != Identity.ID) {
        return listed;
      }
      Function<Leaf, @Nullable Leaf> deletion =
          id -> {
            byte[] key = Identities.primaryKey(from.tries(), id.key());
            return key == null ? null : Leaf.deletion(key);
          };
      return KeyChanges.sorting(KeyChanges.map(listed.scan(), deletion), context);
    }

    @Override
    @Nullable Leaf carryOver(Leaf write, Tries now) {
      Leaf identity = Leaf.deletion(Identities.of(options, write.key()));
      return Collections.binarySearch(identities, identity, LeafScan.BY_KEY) >= 0 ? null : write;
    }
  }

  /** Deletes the entries that a search would find. */
  static final class Found extends EntryEdit {
    private final KeyMatch match;
    private final TagFilter filter;

    Found(KeyMatch match, TagFilter filter) {
      this.match = match;
      this.filter = filter;
    }

    @Override
    boolean isListed() {
      return false;
    }

    @Override
    long count(Contents from) {
      return searcher(from).count(match, filter);
    }

    @Override
    KeyChanges changes(Contents from, EditContext context) {
      return () ->
          KeyChanges.map(searcher(from).scan(match, filter), leaf -> Leaf.deletion(leaf.key()));
    }

    /** A write may have given an entry the tags, or taken them away, so its own value decides. */
    @Override
    Leaf carryOver(Leaf write, Tries now) {
      byte[] key = write.key();
      boolean matches =
          match.matcher(0).matchEnd(key, 0, KeyText.end(key, 0)) >= 0
              && filter.passes(EntryLeaves.tags(write.value()));
      return matches ? Leaf.deletion(key) : write;
    }

    private static Searcher searcher(Contents from) {
      return new Searcher(from.tries(), new StepCounter(StopCheck.NONE));
    }
  }
}
