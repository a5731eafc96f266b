package dev.prefixd.server.catalog;

import dev.prefixd.server.index.Base;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One atomic write. Its fields have passed the checks that need no knowledge of the index. */
public sealed interface Change {
  /** The name of the index it applies to; never empty. */
  String index();

  /** The first format of stored data, and so of a cluster's log, that can hold this change. */
  default int format() {
    return 1;
  }

  record Put(String index, List<Entry> entries) implements Change {}

  record Delete(String index, List<EntryKey> keys) implements Change {}

  record DeletePrefix(String index, String prefix, boolean all) implements Change {}

  record Increment(String index, EntryKey key, double delta) implements Change {}

  /**
   * Entries already packed by a {@link BaseBuilder}. Applying the change takes over {@code base},
   * and releases it when it is not needed, even if the change is rejected.
   */
  record Load(String index, boolean replace, Base base) implements Change {
    @Override
    public int format() {
      return base.options().format();
    }
  }

  record CreateIndex(String index, IndexOptions options) implements Change {
    @Override
    public int format() {
      return options.format();
    }
  }

  /** Changes an index's options in place. An option that is null stays as it is. */
  record UpdateIndex(
      String index,
      @Nullable Matching matching,
      @Nullable Infix infix,
      @Nullable List<List<String>> synonyms)
      implements Change {
    @Override
    public int format() {
      return 2;
    }
  }

  record DeleteIndex(String index) implements Change {}
}
