package dev.prefixd.server.index;

import dev.prefixd.server.text.Folding;

/** What is fixed when an index is created. */
public record IndexOptions(Matching matching, Infix infix) {
  public static final IndexOptions DEFAULT = new IndexOptions(Matching.FOLDED, Infix.NONE);

  private static final int MAX_SUBSTRINGS_TERM = 256;

  Folding folding() {
    return matching.folding();
  }

  /** Changes whenever this index's keys could. Word starts, like folding, follow Unicode's data. */
  int keyVersion() {
    return (infix == Infix.WORDS ? Folding.FOLDED : folding()).version();
  }

  /**
   * Checks the one limit on entries that depends on the index.
   *
   * @param position the entry's place in its request, or -1 if the request has a lone term
   * @throws RejectedException if the term is too long for this index
   */
  void checkTerm(Entry entry, long position) {
    if (infix != Infix.SUBSTRINGS) {
      return;
    }
    int length = entry.term().codePointCount(0, entry.term().length());
    if (length > MAX_SUBSTRINGS_TERM) {
      throw new RejectedException(
          RejectedException.Reason.INVALID_ARGUMENT,
          "%s has %d code points; the limit in an INFIX_SUBSTRINGS index is %d"
              .formatted(
                  position < 0 ? "term" : "entries[" + position + "].term",
                  length,
                  MAX_SUBSTRINGS_TERM));
    }
  }
}
