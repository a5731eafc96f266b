package dev.prefixd.client;

import dev.prefixd.v1.SynonymGroup;

/** An index as one server saw it at one moment. */
public final class IndexInfo {
  private final dev.prefixd.v1.IndexInfo message;

  IndexInfo(dev.prefixd.v1.IndexInfo message) {
    this.message = message;
  }

  /** Returns the name. */
  public String name() {
    return message.getName();
  }

  /**
   * Returns the options of the index.
   *
   * @throws IllegalStateException if one of them is newer than this SDK
   */
  public IndexOptions options() {
    Matching matching =
        switch (message.getMatching()) {
          case MATCHING_EXACT -> Matching.EXACT;
          case MATCHING_FOLDED, MATCHING_UNSPECIFIED -> Matching.FOLDED;
          case MATCHING_WORDS -> Matching.WORDS;
          case MATCHING_RELEVANCE -> Matching.RELEVANCE;
          case UNRECOGNIZED -> throw unknown("matching");
        };
    Infix infix =
        switch (message.getInfix()) {
          case INFIX_NONE, INFIX_UNSPECIFIED -> Infix.NONE;
          case INFIX_WORDS -> Infix.WORDS;
          case INFIX_SUBSTRINGS -> Infix.SUBSTRINGS;
          case UNRECOGNIZED -> throw unknown("infix");
        };
    Identity identity =
        switch (message.getIdentity()) {
          case IDENTITY_TERM_AND_ID, IDENTITY_UNSPECIFIED -> Identity.TERM_AND_ID;
          case IDENTITY_ID -> Identity.ID;
          case UNRECOGNIZED -> throw unknown("identity");
        };
    return IndexOptions.defaults()
        .withIdentity(identity)
        .withSearchFields(message.getSearchFieldsList())
        .withMatching(matching)
        .withInfix(infix)
        .withSynonyms(message.getSynonymsList().stream().map(SynonymGroup::getWordsList).toList());
  }

  /** Returns the exact number of entries. */
  public long entryCount() {
    return message.getEntryCount();
  }

  /** Returns the size of the packed entries, plus an estimate for the pending changes. */
  public long sizeBytes() {
    return message.getSizeBytes();
  }

  /** Returns the number of puts and deletions that compaction has yet to pack. */
  public long pendingChanges() {
    return message.getPendingChanges();
  }

  /** Returns whether the index has an option that came with 1.2.0. */
  boolean hasNewerOptions() {
    return message.getSearchFieldsCount() > 0
        || message.getIdentity() == dev.prefixd.v1.Identity.IDENTITY_ID;
  }

  private IllegalStateException unknown(String option) {
    return new IllegalStateException(
        "the " + option + " of index " + name() + " needs a newer SDK");
  }

  @Override
  public String toString() {
    return "IndexInfo[" + message.toString().strip().replace("\n", ", ") + "]";
  }
}
