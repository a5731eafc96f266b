package dev.prefixd.server.index.segment;

import dev.prefixd.server.model.Entry;
import java.io.IOException;
import java.util.List;

/**
 * What a kind of index files an entry under, and in which order. Immutable.
 *
 * <p>An entry's <em>rank</em> is the part of its score that no query changes. It is {@link #rankOf}
 * its weight, less a {@link #penaltyOf penalty} for its texts, so a new weight needs no text read.
 */
public interface Analyzer {
  /** A token that a row holds, and the places of its text that it takes. */
  record Placed(String token, int place, int places) {}

  /** One text of a row. Its tokens are in the order of their places, with at most one left out. */
  record Text(int source, int words, int places, List<Placed> tokens) {}

  /** Takes what an entry is filed under. A token may come twice. */
  interface Sink {
    /** Takes a token that has a list, but is not in the row. */
    void token(String token);

    /** Takes the next text of the row. Its tokens get lists too. */
    void text(Text text) throws IOException;
  }

  /** Never falls as the weight rises. */
  double rankOf(double weight);

  /** Not negative. */
  int penaltyOf(Entry entry);

  /** The entry without what no query of this kind reads. */
  Entry searchedPart(Entry entry);

  /**
   * Gives the tokens of an entry's words and location. Its tags and names are filed for it.
   *
   * @param penalty the entry's; any will do for a sink that reads only the texts
   */
  void analyze(Entry entry, int penalty, Sink sink) throws IOException;

  /** Whether the index keeps a {@link Vocabulary}. */
  boolean countsWords();
}
