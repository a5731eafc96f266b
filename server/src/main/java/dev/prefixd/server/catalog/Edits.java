package dev.prefixd.server.catalog;

import dev.prefixd.server.index.Edit;
import dev.prefixd.server.index.View;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Edit} that a change makes to an index, or null if it needs none. A change is rejected
 * on the index's contents alone, so that replicas decide alike.
 */
record Edits(View index) implements Change.Visitor<@Nullable Edit, RuntimeException> {
  @Override
  public Edit put(Change.Put change) {
    return Edit.put(change.entries(), index.options());
  }

  @Override
  public Edit delete(Change.Delete change) {
    return Edit.delete(change.keys(), index.options());
  }

  /** Null if it empties the index. */
  @Override
  public @Nullable Edit deletePrefix(Change.DeletePrefix change) {
    if (!index.options().folding().prefixKey(change.prefix()).isEmpty()) {
      return Edit.deletePrefix(change.prefix(), index.options());
    }
    if (!change.all()) {
      throw new RejectedException(
          Reason.INVALID_ARGUMENT, "prefix matches every entry; set all if that is meant");
    }
    return null;
  }

  /** It depends on the old weight, and so cannot be worked out ahead. */
  @Override
  public @Nullable Edit increment(Change.Increment change) {
    return null;
  }

  /** Null if its base simply becomes the index's. */
  @Override
  public @Nullable Edit load(Change.Load change) {
    checkOptions(change);
    return change.replace() || index.stats().entries() == 0 ? null : Edit.merge(change.base());
  }

  @Override
  public @Nullable Edit createIndex(Change.CreateIndex change) {
    return null;
  }

  @Override
  public @Nullable Edit updateIndex(Change.UpdateIndex change) {
    IndexOptions options = change.applyTo(index.options());
    options.check();
    return options.equals(index.options()) ? null : Edit.reindex(options);
  }

  @Override
  public @Nullable Edit deleteIndex(Change.DeleteIndex change) {
    return null;
  }

  void checkOptions(Change.Load change) {
    if (!change.base().options().equals(index.options())) {
      throw new RejectedException(
          Reason.ABORTED,
          "index \"%s\" was updated or recreated with other options during the load"
              .formatted(change.index()));
    }
  }
}
