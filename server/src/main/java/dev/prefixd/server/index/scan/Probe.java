package dev.prefixd.server.index.scan;

import dev.prefixd.server.index.segment.Batch;
import dev.prefixd.server.index.segment.Postings;
import dev.prefixd.server.index.segment.StoredPostings;
import dev.prefixd.server.index.segment.Union;
import java.util.ArrayList;
import java.util.List;

/** Asks a {@link TokenSet}'s lists about entries, whose numbers must never fall. */
public final class Probe {
  private static final int ENTRIES_PER_STEP = 2;

  /** The bitmaps, and then the union of any others. */
  private final List<Postings> lists = new ArrayList<>(1);

  private final boolean hasSparse;

  public Probe(TokenSet tokens) {
    List<Postings> sparse = new ArrayList<>(2);
    for (StoredPostings list : tokens.lists()) {
      (list.isBitmap() ? lists : sparse).add(list.fromStart());
    }
    hasSparse = !sparse.isEmpty();
    if (hasSparse) {
      lists.add(Union.of(sparse));
    }
  }

  /** What it takes to ask about so many entries. Bitmaps answer them all in one step. */
  int stepsFor(int entries) {
    return hasSparse ? 1 + entries / ENTRIES_PER_STEP : 1;
  }

  /** As {@link Postings#find}. */
  public long find(Batch batch, long asked) {
    long missing = asked;
    for (int i = 0; i < lists.size() && missing != 0; i++) {
      missing &= ~lists.get(i).find(batch, missing);
    }
    return asked & ~missing;
  }
}
