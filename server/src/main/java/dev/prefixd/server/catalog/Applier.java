package dev.prefixd.server.catalog;

import dev.prefixd.server.index.Base;
import dev.prefixd.server.index.Compactor;
import dev.prefixd.server.index.Edit;
import dev.prefixd.server.index.Index;
import dev.prefixd.server.index.PreparedEdit;
import dev.prefixd.server.index.Updates;
import dev.prefixd.server.index.View;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Applies one change as one revision. It rejects a change before writing any of it.
 *
 * @param prepared the change's edit, if that has been worked out ahead
 */
record Applier(Indexes indexes, Compactor compactor, long revision, @Nullable PreparedEdit prepared)
    implements Change.Visitor<Outcome, IOException> {
  @Override
  public Outcome put(Change.Put change) throws IOException {
    long created = edit(change).orElseThrow();
    return new Outcome(revision, created, change.entries().size() - created, null);
  }

  @Override
  public Outcome update(Change.Update change) throws IOException {
    Index index = indexes.get(change.index());
    Updates updates = new Updates(change.updates(), index.view(0));
    index.write(updates, revision);
    return counted(updates.updated());
  }

  @Override
  public Outcome deleteMatching(Change.DeleteMatching change) throws IOException {
    return counted(-edit(change).orElseThrow());
  }

  @Override
  public Outcome delete(Change.Delete change) throws IOException {
    return counted(-edit(change).orElseThrow());
  }

  @Override
  public Outcome deletePrefix(Change.DeletePrefix change) throws IOException {
    OptionalLong added = edit(change);
    if (added.isPresent()) {
      return counted(-added.getAsLong());
    }
    Index index = indexes.get(change.index());
    IndexStats before = index.view(0).stats();
    index.replace(Base.empty(before.options()), revision);
    return counted(before.entries());
  }

  @Override
  public Outcome increment(Change.Increment change) throws IOException {
    Index index = indexes.get(change.index());
    View view = index.view(0);
    Entry old = view.get(change.key());
    if (old == null && view.options().identity() == Identity.ID) {
      throw new RejectedException(
          Reason.NOT_FOUND,
          "index \"%s\" has no entry with the id \"%s\""
              .formatted(change.index(), change.key().id()));
    } else if (old == null) {
      old = Entry.of(change.key().term(), change.key().id(), 0);
      view.options().checkEntry(old, -1);
    }
    if (!Double.isFinite(old.weight() + change.delta())) {
      throw new RejectedException(
          Reason.INVALID_ARGUMENT,
          "delta %s would take the weight %s past the largest number"
              .formatted(change.delta(), old.weight()));
    }
    Entry next = old.withWeight(old.weight() + change.delta());
    index.write(Edit.put(List.of(next), false, view.options()), revision);
    return new Outcome(revision, softly(next, index));
  }

  /**
   * Holds an entry for as long as the heap has room. After that it has its own term and weight, and
   * the other parts as they are by then. A view could keep those too, but would pin its arena.
   */
  private static Supplier<@Nullable Entry> softly(Entry entry, Index index) {
    SoftReference<Entry> whole = new SoftReference<>(entry);
    Entry bare = Entry.of(entry.term(), entry.id(), entry.weight());
    return () -> {
      Entry held = whole.get();
      if (held != null) {
        return held;
      }
      Entry now = index.view(0).get(new EntryKey(bare.term(), bare.id()));
      return now == null ? bare : now.withTerm(bare.term()).withWeight(bare.weight());
    };
  }

  @Override
  public Outcome load(Change.Load change) throws IOException {
    new ChangeToEdit(indexes.get(change.index()).view(0)).checkOptions(change);
    Base base = compactor.upToDate(change.base());
    if (edit(new Change.Load(change.index(), change.replace(), change.keepWeights(), base))
        .isPresent()) {
      base.release();
    } else {
      indexes.get(change.index()).replace(base, revision);
    }
    return counted(base.entries());
  }

  @Override
  public Outcome createIndex(Change.CreateIndex change) {
    change.options().check();
    if (indexes.find(change.index()) != null) {
      throw new RejectedException(
          Reason.ALREADY_EXISTS, "index \"" + change.index() + "\" already exists");
    }
    indexes.add(new Index(change.index(), Base.empty(change.options()), revision, compactor));
    return counted(0);
  }

  @Override
  public Outcome updateIndex(Change.UpdateIndex change) throws IOException {
    edit(change);
    return counted(0);
  }

  @Override
  public Outcome deleteIndex(Change.DeleteIndex change) {
    Index index = indexes.get(change.index());
    if (index.name().equals(Catalog.DEFAULT_INDEX)) {
      throw new RejectedException(
          Reason.INVALID_ARGUMENT,
          "name: the index \"default\" cannot be deleted; delete all its entries instead");
    }
    indexes.remove(index);
    return counted(0);
  }

  /** Returns how many more entries the index has; empty if the change makes no {@link Edit}. */
  private OptionalLong edit(Change change) throws IOException {
    Index index = indexes.get(change.index());
    OptionalLong added = prepared == null ? OptionalLong.empty() : prepared.commit(index, revision);
    Edit edit =
        added.isPresent() ? null : change.accept(new ChangeToEdit(index.view(0))).orElse(null);
    return edit == null ? added : OptionalLong.of(index.write(edit, revision));
  }

  private Outcome counted(long count) {
    return new Outcome(revision, count, 0, null);
  }
}
