package dev.prefixd.server.catalog;

import dev.prefixd.server.index.Edit;
import dev.prefixd.server.index.View;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.model.TagFilter;
import java.util.Optional;

/**
 * The {@link Edit} that a change makes to an index, if it needs one. A change is rejected on the
 * index's contents alone, so that replicas decide alike.
 */
record ChangeToEdit(View index) implements Change.Visitor<Optional<Edit>, RuntimeException> {
  @Override
  public Optional<Edit> put(Change.Put change) {
    return Optional.of(Edit.put(change.entries(), change.keepWeights(), index.options()));
  }

  @Override
  public Optional<Edit> delete(Change.Delete change) {
    return Optional.of(Edit.delete(change.keys(), index.options()));
  }

  /** Empty if it empties the index. */
  @Override
  public Optional<Edit> deletePrefix(Change.DeletePrefix change) {
    if (!index.options().folding().prefixKey(change.prefix()).isEmpty()) {
      return Optional.of(Edit.delete(change.prefix(), TagFilter.NONE, index.options()));
    }
    if (!change.all()) {
      throw new RejectedException(
          Reason.INVALID_ARGUMENT, "prefix matches every entry; set all if that is meant");
    }
    return Optional.empty();
  }

  @Override
  public Optional<Edit> deleteMatching(Change.DeleteMatching change) {
    if (change.filter().all().isEmpty() && change.filter().any().isEmpty()) {
      throw new RejectedException(
          Reason.INVALID_ARGUMENT, "tags and any_tags are both empty; give one of them");
    }
    return Optional.of(Edit.delete("", change.filter(), index.options()));
  }

  /** It depends on the old entries, and so cannot be worked out ahead. */
  @Override
  public Optional<Edit> update(Change.Update change) {
    return Optional.empty();
  }

  /** It depends on the old weight, and so cannot be worked out ahead. */
  @Override
  public Optional<Edit> increment(Change.Increment change) {
    return Optional.empty();
  }

  /** Empty if its base simply becomes the index's. */
  @Override
  public Optional<Edit> load(Change.Load change) {
    checkOptions(change);
    if (index.stats().entries() == 0 || (change.replace() && !change.keepWeights())) {
      return Optional.empty();
    }
    return Optional.of(
        change.replace()
            ? Edit.reload(change.base())
            : Edit.merge(change.base(), change.keepWeights()));
  }

  @Override
  public Optional<Edit> createIndex(Change.CreateIndex change) {
    return Optional.empty();
  }

  @Override
  public Optional<Edit> updateIndex(Change.UpdateIndex change) {
    IndexOptions options = change.applyTo(index.options());
    options.check();
    return options.equals(index.options())
        ? Optional.empty()
        : Optional.of(Edit.changeOptions(index.options(), options));
  }

  @Override
  public Optional<Edit> deleteIndex(Change.DeleteIndex change) {
    return Optional.empty();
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
