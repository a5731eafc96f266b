package dev.prefixd.server.index;

import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.search.KeyMatch;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A change to an index, in a form that can be worked out ahead of its turn.
 *
 * <p>A large edit is applied to a snapshot in the background. The writes that came after the
 * snapshot are then {@linkplain #carryOver carried over} onto the result, which gives just what
 * applying the edit after them would.
 *
 * <p>The factories throw {@link RejectedException} for what does not fit the index's options.
 */
public abstract class Edit {
  /** A compaction: it changes no entry, but makes a new base. */
  static final Edit COMPACT =
      new Edit() {
        @Override
        Editor applyTo(Contents from, EditContext context) throws IOException {
          return new Editor(Contents.of(context.writer().compact(from)));
        }
      };

  /** Changes no entry either, but drops the arena's replaced blocks. */
  static final Edit REPACK =
      new Edit() {
        @Override
        Editor applyTo(Contents from, EditContext context) throws IOException {
          return Editor.repacking(from);
        }
      };

  Edit() {}

  /** Puts entries, of which the last of an identity wins. */
  public static Edit put(List<Entry> entries, boolean keepWeights, IndexOptions options) {
    return new Puts.Listed(entries, keepWeights, options);
  }

  public static Edit delete(List<EntryKey> keys, IndexOptions options) {
    options.checkKeys(keys, "keys[%d].");
    return new Deletions.Listed(keys, options);
  }

  /** Deletes the entries that have a prefix and pass a filter. */
  public static Edit delete(String prefix, TagFilter filter, IndexOptions options) {
    return new Deletions.Found(KeyMatch.of(Match.prefix(prefix), options.folding()), filter);
  }

  /** Puts the entries of a base that has the index's options. */
  public static Edit merge(Base loaded, boolean keepWeights) {
    return new Puts.Loaded(loaded, keepWeights);
  }

  /** Replaces all entries with those of such a base, but for the weights of those that stay. */
  public static Edit reload(Base loaded) {
    return new Reload(loaded);
  }

  /** Gives the index other options, which go together. */
  public static Edit changeOptions(IndexOptions from, IndexOptions to) {
    return to.storesAs(from) ? new ChangeSynonyms(to) : new Reindex(from, to);
  }

  /** About how many entries it changes. */
  long count(Contents from) {
    return from.entries();
  }

  /** The edit's puts and deletions in key order, if they are few enough to stay pending. */
  @Nullable List<Leaf> leavesIfFew(Contents from, EditContext context) throws IOException {
    return null;
  }

  /** The edit's puts and deletions, if its request lists them and they are thus quick to find. */
  @Nullable KeyChanges listedChanges(Contents from, EditContext context) throws IOException {
    return null;
  }

  /**
   * An editor that holds the result. Its base is either that of {@code from}, or a new one which
   * the caller then owns.
   */
  abstract Editor applyTo(Contents from, EditContext context) throws IOException;

  /**
   * What the result needs, because a put or deletion turns out to precede this edit; null for
   * nothing.
   *
   * @param now the index with that write and the others of its round, and without this edit
   */
  @Nullable Leaf carryOver(Leaf write, Tries now) {
    return write;
  }

  /** Checks a result that has just been given what {@link #carryOver} returned. */
  void checkCarried(KeyChanges carried, Tries result) {}

  /** Copies the index as a compaction does, since no key or segment depends on the synonyms. */
  private static final class ChangeSynonyms extends Edit {
    private final IndexOptions options;

    ChangeSynonyms(IndexOptions options) {
      this.options = options;
    }

    @Override
    Editor applyTo(Contents from, EditContext context) throws IOException {
      context.leavingBase().run();
      return new Editor(Contents.of(context.writer().compact(from, options)));
    }
  }

  private static final class Reload extends Edit {
    private final Base loaded;
    private final Puts puts;

    Reload(Base loaded) {
      this.loaded = loaded;
      this.puts = new Puts.Loaded(loaded, true);
    }

    @Override
    Editor applyTo(Contents from, EditContext context) throws IOException {
      context.leavingBase().run();
      Tries fresh = loaded.tries();
      // Only the entries whose weights differ are written anew; the rest are copied as bytes.
      Supplier<Scan> reweighted =
          () ->
              KeyChanges.map(
                  fresh.entries().scan(),
                  leaf -> {
                    Leaf kept = puts.withWeightIn(from.tries(), leaf);
                    return kept.weight() == leaf.weight() ? null : kept;
                  });
      return new Editor(Contents.of(context.writer().write(Contents.of(loaded), reweighted)));
    }

    @Override
    @Nullable Leaf carryOver(Leaf write, Tries now) {
      Leaf own = puts.withIdentityOf(write);
      return own == null ? null : puts.withWeightIn(now, own);
    }
  }
}
