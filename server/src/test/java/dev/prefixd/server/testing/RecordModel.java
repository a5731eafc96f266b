package dev.prefixd.server.testing;

import static org.junit.jupiter.api.Assertions.assertNull;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.EntryUpdate;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.model.TagFilter;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What each write must do to an index's entries, in a plain map. Immutable. It shares only the
 * folding of text and the check of options with the engine.
 *
 * @param entries by identity, whose term is empty if the id alone counts
 */
public record RecordModel(IndexOptions options, Map<EntryKey, Entry> entries) {
  /** A write's effect and answer. If it is refused, the model is as before. */
  public record Step(RecordModel after, long count, Entry entry, Reason refusal) {}

  public static RecordModel of(IndexOptions options, Iterator<Entry> entries) {
    RecordModel model = new RecordModel(options, new HashMap<>());
    entries.forEachRemaining(
        entry -> assertNull(model.entries.put(model.identity(entry.key()), entry), "held twice"));
    return model;
  }

  public EntryKey identity(EntryKey key) {
    boolean byId = options.identity() == Identity.ID;
    require(!(byId ? key.id() : key.term()).isEmpty(), Reason.INVALID_ARGUMENT);
    return byId ? new EntryKey("", key.id()) : key;
  }

  /** Any change to an index that exists, but a Load. */
  public Step after(Change change) {
    return attempt(next -> next.apply(change));
  }

  public Step afterLoad(List<Entry> loaded, boolean replace, boolean keepWeights) {
    return attempt(
        next -> {
          if (replace) {
            next.entries.clear();
          }
          next.put(loaded, keepWeights ? entries : Map.of());
          return next.counted(
              loaded.stream().map(entry -> identity(entry.key())).distinct().count());
        });
  }

  public static boolean passes(TagFilter filter, Entry entry) {
    return entry.tags().containsAll(filter.all())
        && filter.none().stream().noneMatch(entry.tags()::contains)
        && (filter.any().isEmpty() || filter.any().stream().anyMatch(entry.tags()::contains));
  }

  /** Right for a prefix that does not end with a space. */
  public boolean startsWith(Entry entry, String prefix) {
    return options.folding().key(entry.term()).startsWith(options.folding().prefixKey(prefix));
  }

  private Step attempt(Function<RecordModel, Step> write) {
    try {
      return write.apply(new RecordModel(options, new HashMap<>(entries)));
    } catch (RejectedException e) {
      return new Step(this, 0, null, e.reason());
    }
  }

  private Step apply(Change change) {
    int before = entries.size();
    if (change instanceof Change.Put put) {
      put(put.entries(), put.keepWeights() ? Map.copyOf(entries) : Map.of());
      return counted(entries.size() - before);
    } else if (change instanceof Change.Update update) {
      return counted(update.updates().stream().mapToInt(one -> update(one) ? 1 : 0).sum());
    } else if (change instanceof Change.Increment increment) {
      return increment(increment.key(), increment.delta());
    } else if (change instanceof Change.UpdateIndex update) {
      RecordModel next = new RecordModel(update.applyTo(options), new HashMap<>());
      next.options.check();
      for (Entry entry : entries.values()) {
        require(
            next.options.identity() != Identity.ID || !entry.id().isEmpty(),
            Reason.FAILED_PRECONDITION);
        require(
            next.entries.put(next.identity(entry.key()), entry) == null,
            Reason.FAILED_PRECONDITION);
      }
      return next.counted(0);
    } else if (change instanceof Change.Delete delete) {
      delete.keys().forEach(key -> entries.remove(identity(key)));
    } else if (change instanceof Change.DeletePrefix delete) {
      entries.values().removeIf(entry -> startsWith(entry, delete.prefix()));
    } else {
      entries.values().removeIf(entry -> passes(((Change.DeleteMatching) change).filter(), entry));
    }
    return counted(before - entries.size());
  }

  private void put(List<Entry> puts, Map<EntryKey, Entry> weights) {
    for (Entry entry : puts) {
      EntryKey identity = identity(entry.key());
      entries.put(identity, entry.withWeight(weights.getOrDefault(identity, entry).weight()));
    }
  }

  private Step increment(EntryKey key, double delta) {
    Entry old = entries.get(identity(key));
    require(old != null || options.identity() != Identity.ID, Reason.NOT_FOUND);
    Entry left =
        old == null ? Entry.of(key.term(), key.id(), delta) : old.withWeight(old.weight() + delta);
    entries.put(identity(key), left);
    return new Step(this, 0, left, null);
  }

  private boolean update(EntryUpdate update) {
    Entry old = entries.remove(identity(update.key()));
    if (old == null) {
      return false;
    }
    Map<String, String> fields = new HashMap<>(old.fields());
    fields.keySet().removeAll(update.removeFields());
    fields.putAll(update.setFields());
    Location location = update.removeLocation() ? null : old.location();
    Entry now =
        new Entry(
                Objects.requireNonNullElse(update.term(), old.term()),
                old.id(),
                Objects.requireNonNullElse(update.weight(), old.weight()) + update.delta(),
                Objects.requireNonNullElse(update.payload(), old.payload()),
                edited(old.tags(), update.removeTags(), update.addTags()),
                edited(old.aliases(), update.removeAliases(), update.addAliases()))
            .withFields(fields, update.location() != null ? update.location() : location);
    require(entries.put(identity(now.key()), now) == null, Reason.ALREADY_EXISTS);
    return true;
  }

  private static List<String> edited(List<String> old, List<String> removed, List<String> added) {
    List<String> kept = old.stream().filter(text -> !removed.contains(text)).toList();
    return Stream.concat(
            kept.stream(), added.stream().distinct().filter(text -> !kept.contains(text)))
        .toList();
  }

  private Step counted(long count) {
    return new Step(this, count, null, null);
  }

  private static void require(boolean holds, Reason otherwise) {
    if (!holds) {
      throw new RejectedException(otherwise, "refused by the model");
    }
  }
}
