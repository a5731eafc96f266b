package dev.prefixd.client;

import org.jspecify.annotations.Nullable;

/** The identity of an entry. Term and id are compared exactly, in a folded index too. */
public final class EntryKey {
  final dev.prefixd.v1.EntryKey message;

  private EntryKey(dev.prefixd.v1.EntryKey message) {
    this.message = message;
  }

  /** Returns the key of the entry that has this term and no id. */
  public static EntryKey of(String term) {
    return of(term, "");
  }

  /** Returns the key of the entry that has this term and id. */
  public static EntryKey of(String term, String id) {
    return new EntryKey(
        dev.prefixd.v1.EntryKey.newBuilder()
            .setTerm(Arguments.text("term", term))
            .setId(Arguments.text("id", id))
            .build());
  }

  /** Returns the key of the entry that has this id in an {@link Identity#ID} index. */
  public static EntryKey ofId(String id) {
    return of("", id);
  }

  /** Returns the term, which is empty in a key made {@linkplain #ofId of an id}. */
  public String term() {
    return message.getTerm();
  }

  /** Returns the id, which may be empty. */
  public String id() {
    return message.getId();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EntryKey key && message.equals(key.message);
  }

  @Override
  public int hashCode() {
    return message.hashCode();
  }

  @Override
  public String toString() {
    return "EntryKey[term=" + term() + ", id=" + id() + "]";
  }
}
