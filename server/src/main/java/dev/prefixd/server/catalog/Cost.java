package dev.prefixd.server.catalog;

import dev.prefixd.server.index.View;
import dev.prefixd.server.model.Entry;

/**
 * About how many keys a change writes to an index; or {@link #FREES} for a change that drops what
 * is pending, and so must never wait for room.
 */
record Cost(View index) implements Change.Visitor<Long, RuntimeException> {
  static final long FREES = -1;

  /** A change of more keys would hold up other writes for over some tens of milliseconds. */
  static final long MAX_INLINE = 8192;

  private static final int KEYS_PER_ENTRY_WITH_SECONDARY_KEYS = 8;

  @Override
  public Long put(Change.Put change) {
    long keys = ofEntries(change.entries().size());
    for (Entry entry : change.entries()) {
      keys += (1L + entry.tags().size()) * (1 + entry.aliases().size()) - 1;
    }
    return keys;
  }

  @Override
  public Long delete(Change.Delete change) {
    return ofEntries(change.keys().size());
  }

  @Override
  public Long deletePrefix(Change.DeletePrefix change) {
    return change.all() && change.prefix().isEmpty()
        ? FREES
        : ofEntries(index.count(change.prefix()));
  }

  @Override
  public Long increment(Change.Increment change) {
    return ofEntries(1);
  }

  @Override
  public Long load(Change.Load change) {
    return change.replace() ? FREES : ofEntries(change.base().entries());
  }

  @Override
  public Long createIndex(Change.CreateIndex change) {
    return 0L;
  }

  @Override
  public Long updateIndex(Change.UpdateIndex change) {
    return KEYS_PER_ENTRY_WITH_SECONDARY_KEYS * index.stats().entries();
  }

  @Override
  public Long deleteIndex(Change.DeleteIndex change) {
    return FREES;
  }

  private long ofEntries(long entries) {
    return index.hasSecondaryKeys() ? KEYS_PER_ENTRY_WITH_SECONDARY_KEYS * entries : entries;
  }
}
