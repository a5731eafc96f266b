package dev.prefixd.server.store;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.query.StopCheck;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A catalog's contents in plain maps. Immutable. Prefixes are compared without folding. */
record Model(long revision, Map<String, Index> indexes) {
  static final Model EMPTY =
      new Model(0, Map.of(Catalog.DEFAULT_INDEX, new Index(IndexOptions.DEFAULT, Map.of())));

  record Index(IndexOptions options, Map<EntryKey, Entry> entries) {}

  static Model of(Catalog catalog) {
    Map<String, Index> indexes = new TreeMap<>();
    for (IndexStats stats : catalog.stats()) {
      Map<EntryKey, Entry> entries = new HashMap<>();
      catalog
          .view(stats.name())
          .search(SearchQuery.of(Match.prefix("")), StopCheck.NONE)
          .forEachRemaining(entry -> entries.put(entry.key(), entry));
      indexes.put(stats.name(), new Index(stats.options(), entries));
    }
    return new Model(catalog.revision(), indexes);
  }

  Model after(Change change) {
    Map<String, Index> next = new TreeMap<>(indexes);
    if (change instanceof Change.CreateIndex create) {
      next.putIfAbsent(change.index(), new Index(create.options(), Map.of()));
    } else if (change instanceof Change.UpdateIndex update) {
      next.computeIfPresent(
          change.index(), (name, old) -> new Index(update.applyTo(old.options), old.entries));
    } else if (change instanceof Change.DeleteIndex) {
      next.remove(change.index());
    } else {
      return edit(change.index(), entries -> apply(change, entries));
    }
    return new Model(revision + 1, next);
  }

  Model afterLoad(String index, boolean replace, List<Entry> loaded) {
    return edit(
        index,
        entries -> {
          if (replace) {
            entries.clear();
          }
          apply(new Change.Put(index, loaded), entries);
        });
  }

  private Model edit(String name, Consumer<Map<EntryKey, Entry>> edit) {
    Map<String, Index> next = new TreeMap<>(indexes);
    next.computeIfPresent(
        name,
        (unused, index) -> {
          Map<EntryKey, Entry> entries = new HashMap<>(index.entries);
          edit.accept(entries);
          return new Index(index.options, entries);
        });
    return new Model(revision + 1, next);
  }

  private static void apply(Change change, Map<EntryKey, Entry> entries) {
    if (change instanceof Change.Put put) {
      put.entries().forEach(entry -> entries.put(entry.key(), entry));
    } else if (change instanceof Change.Delete delete) {
      delete.keys().forEach(entries::remove);
    } else if (change instanceof Change.DeletePrefix delete) {
      entries.keySet().removeIf(key -> key.term().startsWith(delete.prefix()));
    } else if (change instanceof Change.Increment increment) {
      EntryKey key = increment.key();
      Entry old = entries.getOrDefault(key, Entry.of(key.term(), key.id(), 0));
      entries.put(key, old.withWeight(old.weight() + increment.delta()));
    }
  }
}
