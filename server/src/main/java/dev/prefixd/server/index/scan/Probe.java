package dev.prefixd.server.index.scan;

import dev.prefixd.server.index.segment.Postings;
import dev.prefixd.server.index.segment.StoredPostings;
import dev.prefixd.server.index.segment.Union;
import java.util.ArrayList;
import java.util.List;

/** Asks a {@link TokenSet}'s lists about entries, whose numbers must never fall. */
public final class Probe {
  private static final int ENTRIES_PER_STEP = 2;

  private final List<Postings> bitmaps = new ArrayList<>(0);
  private final Postings others;
  private final boolean hasSparse;

  public Probe(TokenSet tokens) {
    List<Postings> sparse = new ArrayList<>(2);
    for (StoredPostings list : tokens.lists()) {
      (list.isBitmap() ? bitmaps : sparse).add(list.fromStart());
    }
    others = Union.of(sparse);
    hasSparse = !sparse.isEmpty();
  }

  /** What it takes to ask about so many entries. Bitmaps answer them all in one step. */
  int stepsFor(int entries) {
    return hasSparse ? 1 + entries / ENTRIES_PER_STEP : 1;
  }

  /** As {@link Postings#find}. */
  public long find(int[] numbers, long asked) {
    long missing = asked;
    for (int i = 0; i < bitmaps.size(); i++) {
      missing &= ~bitmaps.get(i).find(numbers, missing);
    }
    return (asked & ~missing) | others.find(numbers, missing);
  }
}
