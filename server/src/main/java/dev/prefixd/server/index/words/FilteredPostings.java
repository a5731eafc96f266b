package dev.prefixd.server.index.words;

import dev.prefixd.server.query.StepCounter;

/**
 * The entries of a list whose {@link Signatures} have some bits. It checks a batch at a time, in a
 * loop so short that the processor has all its cache misses under way at once.
 */
final class FilteredPostings implements Postings {
  private static final int BATCH = 64;
  private static final int NUMBERS_PER_STEP = 8;

  private final PackedPostings list;
  private final Segment segment;
  private final int required;
  private final StepCounter steps;

  /** Those of the last batch that passed, of which so many have been passed over. */
  private final int[] passing;

  private int size;
  private int taken;

  FilteredPostings(PackedPostings list, Segment segment, int required, StepCounter steps) {
    this.list = list;
    this.segment = segment;
    this.required = required;
    this.steps = steps;
    passing = new int[Math.min(BATCH, list.size())];
  }

  @Override
  public int advance(int target) {
    while (true) {
      for (; taken < size; taken++) {
        if (passing[taken] >= target) {
          return passing[taken];
        }
      }
      int read = list.read(target, passing);
      if (read == 0) {
        return END;
      }
      steps.spend(1 + read / NUMBERS_PER_STEP);
      size = segment.keepWithSignature(passing, read, required);
      taken = 0;
    }
  }
}
