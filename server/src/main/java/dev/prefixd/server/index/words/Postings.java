package dev.prefixd.server.index.words;

/** Entry numbers of one {@link Segment}, ascending, and so best first. */
public interface Postings {
  /** Above every number. */
  int END = Integer.MAX_VALUE;

  Postings NONE = target -> END;

  /** The first number that is at least {@code target}. Targets must never fall. */
  int advance(int target);
}
