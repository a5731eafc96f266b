package dev.prefixd.server.store;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.testing.RecordModel;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A catalog's contents in plain maps. Immutable. */
public record Model(long revision, Map<String, RecordModel> indexes) {
  public static final Model EMPTY =
      new Model(0, Map.of(Catalog.DEFAULT_INDEX, new RecordModel(IndexOptions.DEFAULT, Map.of())));

  public static Model of(Catalog catalog) {
    Map<String, RecordModel> indexes = new TreeMap<>();
    for (IndexStats stats : catalog.stats()) {
      Iterator<Entry> entries =
          catalog.view(stats.name()).search(SearchQuery.of(Match.prefix("")), StopCheck.NONE);
      indexes.put(stats.name(), RecordModel.of(stats.options(), entries));
    }
    return new Model(catalog.revision(), indexes);
  }

  public Model after(Change change) {
    Map<String, RecordModel> next = new TreeMap<>(indexes);
    if (change instanceof Change.CreateIndex create) {
      next.putIfAbsent(change.index(), new RecordModel(create.options(), Map.of()));
    } else if (change instanceof Change.DeleteIndex) {
      next.remove(change.index());
    } else {
      next.computeIfPresent(change.index(), (name, old) -> old.after(change).after());
    }
    return new Model(revision + 1, next);
  }

  public Model afterLoad(String index, boolean replace, boolean keepWeights, List<Entry> loaded) {
    Map<String, RecordModel> next = new TreeMap<>(indexes);
    next.computeIfPresent(
        index, (name, old) -> old.afterLoad(loaded, replace, keepWeights).after());
    return new Model(revision + 1, next);
  }
}
