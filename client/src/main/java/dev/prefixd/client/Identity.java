package dev.prefixd.client;

/** What makes two entries of an index the same one. */
public enum Identity {
  /** The term and the id together. */
  TERM_AND_ID,
  /**
   * The id, which every entry must have. A put with a new term renames the entry, the term of an
   * {@link EntryKey} is ignored, and an increment never creates an entry.
   */
  ID
}
