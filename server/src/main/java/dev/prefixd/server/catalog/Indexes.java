package dev.prefixd.server.catalog;

import dev.prefixd.server.index.Index;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The indexes of a catalog by name. One thread changes the set, and any may read it. */
final class Indexes {
  /** Replaced, never modified. */
  private volatile Map<String, Index> byName = Map.of();

  @Nullable Index find(String name) {
    return byName.get(name);
  }

  Index get(String name) {
    Index index = find(name);
    if (index == null) {
      throw new RejectedException(
          Reason.NOT_FOUND, "index \"" + name + "\" does not exist; create it first");
    }
    return index;
  }

  List<Index> sorted() {
    return byName.values().stream().sorted(Comparator.comparing(Index::name)).toList();
  }

  Index withMostPending() {
    return Collections.max(
        byName.values(), Comparator.comparingLong(index -> index.view(0).pendingBytes()));
  }

  void add(Index index) {
    Map<String, Index> next = new HashMap<>(byName);
    next.put(index.name(), index);
    byName = next;
  }

  void remove(Index index) {
    Map<String, Index> next = new HashMap<>(byName);
    next.remove(index.name());
    byName = next;
    index.retire();
  }

  void replaceAll(Map<String, Index> next) {
    Map<String, Index> replaced = byName;
    byName = next;
    replaced.values().forEach(Index::retire);
  }
}
