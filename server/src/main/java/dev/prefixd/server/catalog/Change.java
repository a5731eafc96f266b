package dev.prefixd.server.catalog;

import dev.prefixd.server.index.Base;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.EntryUpdate;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.TagFilter;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One atomic write. Its fields have passed the checks that need no knowledge of the index. */
public sealed interface Change {
  /** The name of the index it applies to; never empty. */
  String index();

  /** The first format of stored data, and so of a cluster's log, that can hold this change. */
  default int format() {
    return 1;
  }

  /**
   * Refuses a key that lacks the part by which an index knows its entries. Applying the change does
   * so too; a log asks first, so that a bad request does not take it to a later format.
   */
  default void checkKeys(IndexOptions options) {}

  <R, E extends Exception> R accept(Visitor<R, E> visitor) throws E;

  /** Whatever depends on the kind of a change is one of these, so no new kind can be forgotten. */
  interface Visitor<R, E extends Exception> {
    R put(Put change) throws E;

    R update(Update change) throws E;

    R delete(Delete change) throws E;

    R deletePrefix(DeletePrefix change) throws E;

    R deleteMatching(DeleteMatching change) throws E;

    R increment(Increment change) throws E;

    R load(Load change) throws E;

    R createIndex(CreateIndex change) throws E;

    R updateIndex(UpdateIndex change) throws E;

    R deleteIndex(DeleteIndex change) throws E;
  }

  /** With {@code keepWeights}, an entry that exists keeps the weight it has when this applies. */
  record Put(String index, List<Entry> entries, boolean keepWeights) implements Change {
    public Put(String index, List<Entry> entries) {
      this(index, entries, false);
    }

    @Override
    public int format() {
      return keepWeights ? 3 : Entry.format(entries);
    }

    @Override
    public <R, E extends Exception> R accept(Visitor<R, E> visitor) throws E {
      return visitor.put(this);
    }
  }

  /** Its outcome counts the updates that named an entry; the others were missing. */
  record Update(String index, List<EntryUpdate> updates) implements Change {
    @Override
    public int format() {
      return 3;
    }

    @Override
    public <R, E extends Exception> R accept(Visitor<R, E> visitor) throws E {
      return visitor.update(this);
    }
  }

  record Delete(String index, List<EntryKey> keys) implements Change {
    @Override
    public int format() {
      return keys.stream().anyMatch(key -> key.term().isEmpty()) ? 3 : 1;
    }

    @Override
    public void checkKeys(IndexOptions options) {
      options.checkKeys(keys, "keys[%d].");
    }

    @Override
    public <R, E extends Exception> R accept(Visitor<R, E> visitor) throws E {
      return visitor.delete(this);
    }
  }

  record DeletePrefix(String index, String prefix, boolean all) implements Change {
    @Override
    public <R, E extends Exception> R accept(Visitor<R, E> visitor) throws E {
      return visitor.deletePrefix(this);
    }
  }

  /** The filter must ask for a tag. */
  record DeleteMatching(String index, TagFilter filter) implements Change {
    @Override
    public int format() {
      return 3;
    }

    @Override
    public <R, E extends Exception> R accept(Visitor<R, E> visitor) throws E {
      return visitor.deleteMatching(this);
    }
  }

  record Increment(String index, EntryKey key, double delta) implements Change {
    @Override
    public int format() {
      return key.term().isEmpty() ? 3 : 1;
    }

    @Override
    public void checkKeys(IndexOptions options) {
      options.checkKey(key, "");
    }

    @Override
    public <R, E extends Exception> R accept(Visitor<R, E> visitor) throws E {
      return visitor.increment(this);
    }
  }

  /**
   * Entries already packed by a {@link BaseBuilder}. Applying the change takes over {@code base},
   * and releases it when it is not needed, even if the change is rejected.
   */
  record Load(String index, boolean replace, boolean keepWeights, Base base) implements Change {
    public Load(String index, boolean replace, Base base) {
      this(index, replace, false, base);
    }

    @Override
    public int format() {
      return keepWeights ? 3 : base.format();
    }

    @Override
    public <R, E extends Exception> R accept(Visitor<R, E> visitor) throws E {
      return visitor.load(this);
    }
  }

  record CreateIndex(String index, IndexOptions options) implements Change {
    @Override
    public int format() {
      return options.format();
    }

    @Override
    public <R, E extends Exception> R accept(Visitor<R, E> visitor) throws E {
      return visitor.createIndex(this);
    }
  }

  /** Changes an index's options in place. An option that is null stays as it is. */
  record UpdateIndex(
      String index,
      @Nullable Matching matching,
      @Nullable Infix infix,
      @Nullable List<List<String>> synonyms,
      @Nullable List<String> searchFields,
      @Nullable Identity identity)
      implements Change {
    public UpdateIndex(
        String index,
        @Nullable Matching matching,
        @Nullable Infix infix,
        @Nullable List<List<String>> synonyms) {
      this(index, matching, infix, synonyms, null, null);
    }

    @Override
    public int format() {
      return matching == Matching.RELEVANCE || searchFields != null || identity != null ? 3 : 2;
    }

    /** The options that an index has afterwards. */
    public IndexOptions applyTo(IndexOptions old) {
      return new IndexOptions(
          Objects.requireNonNullElse(matching, old.matching()),
          Objects.requireNonNullElse(infix, old.infix()),
          Objects.requireNonNullElse(synonyms, old.synonyms()),
          Objects.requireNonNullElse(searchFields, old.searchFields()),
          Objects.requireNonNullElse(identity, old.identity()));
    }

    @Override
    public <R, E extends Exception> R accept(Visitor<R, E> visitor) throws E {
      return visitor.updateIndex(this);
    }
  }

  record DeleteIndex(String index) implements Change {
    @Override
    public <R, E extends Exception> R accept(Visitor<R, E> visitor) throws E {
      return visitor.deleteIndex(this);
    }
  }
}
