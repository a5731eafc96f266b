package dev.prefixd.server.index.keys;

import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Descent;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Trie;
import java.util.Objects;

/**
 * The three tries of an index at one moment. They always agree with each other.
 *
 * @param entries each entry under its {@linkplain PrimaryKeys primary key}
 * @param tags the entries again, under their tags
 * @param texts the entries again, under their aliases and infixes
 * @param hadFields whether any entry has had fields or a location since the tries were built afresh
 * @param hasAliases whether any entry has one. Like the next, it spares most queries a seek.
 * @param hasUnpaired whether any entry has a tag that {@link TagScopes} does not pair
 */
public record Tries(
    IndexOptions options,
    Trie entries,
    Trie tags,
    Trie texts,
    boolean hadFields,
    boolean hasAliases,
    boolean hasUnpaired) {
  private static final byte[] ALIASES = {SecondaryKeys.ALIAS};
  private static final byte[] UNPAIRED = {TagScopes.UNPAIRED};

  public Tries(IndexOptions options, Trie entries, Trie tags, Trie texts, boolean hadFields) {
    this(
        options,
        entries,
        tags,
        texts,
        hadFields,
        texts.count(ALIASES) > 0,
        tags.count(UNPAIRED) > 0);
  }

  public static Tries of(
      IndexOptions options, Bytes bytes, Trie.Root entries, Trie.Root tags, Trie.Root texts) {
    return new Tries(
        options,
        new Trie(bytes, entries, null),
        new Trie(bytes, tags, null),
        new Trie(bytes, texts, SecondaryKeys::referenceStart),
        false);
  }

  public static Tries empty(IndexOptions options) {
    return of(options, Bytes.EMPTY, Trie.Root.EMPTY, Trie.Root.EMPTY, Trie.Root.EMPTY);
  }

  /** The same tries, known to have had fields if {@code had} says so. */
  public Tries withFields(boolean had) {
    return had && !hadFields ? new Tries(options, entries, tags, texts, true) : this;
  }

  /** The same tries under options that make the same keys. */
  public Tries with(IndexOptions sameKeys) {
    return new Tries(sameKeys, entries, tags, texts, hadFields);
  }

  /** The first format of stored data that is sure to hold them. */
  public int format() {
    return hadFields ? 3 : options.format();
  }

  public boolean hasSecondaryKeys() {
    return !tags.isEmpty() || !texts.isEmpty();
  }

  /** The entry that another structure of this index names. */
  public Leaf entry(byte[] primaryKey) {
    return Objects.requireNonNull(entries.find(primaryKey), "a key names no entry");
  }

  /** The entry with this key, or a deletion if there is none. */
  public Leaf entryOrDeletion(byte[] primaryKey) {
    return new Descent(entries).find(primaryKey);
  }
}
