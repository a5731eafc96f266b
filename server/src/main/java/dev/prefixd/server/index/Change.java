package dev.prefixd.server.index;

import java.util.List;

/** One atomic write. Its fields have passed the checks that need no knowledge of the index. */
public sealed interface Change {
  /** The name of the index it applies to; never empty. */
  String index();

  record Put(String index, List<Entry> entries) implements Change {}

  record Delete(String index, List<EntryKey> keys) implements Change {}

  record DeletePrefix(String index, String prefix, boolean all) implements Change {}

  record Increment(String index, EntryKey key, double delta) implements Change {}

  /**
   * Entries already packed by a {@link BaseBuilder}. Applying the change takes over {@code base},
   * and releases it when it is not needed, even if the change is rejected.
   */
  record Load(String index, boolean replace, Base base) implements Change {}

  record CreateIndex(String index, IndexOptions options) implements Change {}

  record DeleteIndex(String index) implements Change {}
}
