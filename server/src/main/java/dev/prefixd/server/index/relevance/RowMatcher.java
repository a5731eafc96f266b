package dev.prefixd.server.index.relevance;

import dev.prefixd.server.index.segment.Row;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.query.StepCounter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Scores the typed words in one entry of a segment, from its row alone. Not thread-safe.
 *
 * <p>For each name, the readings take their turns. One whose typed words are still unplaced takes
 * the first of its hits whose places are free, or rather one that follows the typed word before it.
 * Nothing is taken back, so the work is linear in the hits.
 */
public final class RowMatcher {
  public static final double NO_MATCH = Double.NEGATIVE_INFINITY;

  /** A reading, and the items of its text that it took. */
  record Taken(Reading reading, int firstItem, int lastItem) {}

  private final TypedWords typed;
  private final Reading[] readings;
  private final boolean partial;
  private final StepCounter steps;
  private final Row row;
  private final Hits inFields;
  private final Hits inName;
  private final int width;

  // What has been taken in the current name and the fields, in the order in which it was.
  private final int[] takenReadings;
  private final int[] takenHits;
  private int taken;

  /** For each typed word that is in the name, its first place and the place after its last. */
  private final int[] starts;

  private final int[] ends;

  /** A bit for each typed word that has a place, and for each that has one in the name. */
  private int placed;

  private int placedInName;

  private int bestSource;

  RowMatcher(
      TypedWords typed,
      List<SegmentReadings.Present> present,
      boolean partial,
      StoredSegment segment,
      StepCounter steps) {
    this.typed = typed;
    this.partial = partial;
    this.steps = steps;
    readings = new Reading[present.size()];
    int[][][] phrases = new int[readings.length][][];
    for (int i = 0; i < readings.length; i++) {
      readings[i] = present.get(i).reading();
      phrases[i] = Hits.phrasesOf(readings[i], segment);
    }
    ReadingTable table = new ReadingTable(present, segment.dictionary().count());
    width = table.width;
    inFields = new Hits(table, phrases);
    inName = new Hits(table, phrases);
    row = segment.newRow();
    takenReadings = new int[typed.size()];
    takenHits = new int[typed.size()];
    starts = new int[typed.size()];
    ends = new int[typed.size()];
  }

  /**
   * What an entry's best name adds to its rank; {@link #NO_MATCH} if that is under {@code least}.
   *
   * @param likely if the typed words gain more than this, it may miss the entry but never underrate
   *     it
   */
  public double match(int number, double least, double likely) {
    double best = NO_MATCH;
    boolean passedOver = false;
    inFields.clear();
    row.moveTo(number);
    while (row.nextText()) {
      if (row.source() == Row.FIELDS) {
        inFields.read(row);
        steps.spend(row.size() / Byte.SIZE);
        continue;
      }
      double ofLength = row.penalty() - Points.penalty(row.words(), row.source() != Row.TERM);
      if (likely + ofLength >= least) {
        double points = ofLength + place();
        if (points > best) {
          best = points;
          bestSource = row.source();
        }
      } else {
        passedOver = true;
      }
    }
    if (best < least) {
      return NO_MATCH;
    }
    // A name that was passed over may gain more than was likely.
    return passedOver ? match(number, best, Double.POSITIVE_INFINITY) : best;
  }

  /** Says how an entry that has matched does so. */
  public Explanation explain(int number) {
    match(number, NO_MATCH, Double.POSITIVE_INFINITY);
    row.moveTo(number);
    while (row.nextText() && row.source() != bestSource) {}
    place();
    List<Taken> found = new ArrayList<>(taken);
    for (int i = 0; i < taken; i++) {
      Reading reading = readings[takenReadings[i]];
      Hits hits = reading.inField() ? inFields : inName;
      found.add(new Taken(reading, hits.firstItem(takenHits[i]), hits.lastItem(takenHits[i])));
    }
    return new Explanation(typed, placedInName == 0 ? Row.TERM : bestSource, found);
  }

  /** Places the typed words in the current name and the fields, and returns their points. */
  private double place() {
    inName.read(row);
    steps.spend(1 + row.size() / Byte.SIZE);
    if (inName.isEmpty() && (!partial || inFields.isEmpty())) {
      return NO_MATCH;
    }
    taken = 0;
    placed = 0;
    placedInName = 0;
    int all = (1 << typed.size()) - 1;
    double points = 0;
    int covered = 0;
    boolean whole = true;
    for (int word = 0; word < width && placed != all; word++) {
      for (long rest = inName.readings(word) | inFields.readings(word);
          rest != 0 && placed != all;
          rest &= rest - 1) {
        int index = word * Long.SIZE + Long.numberOfTrailingZeros(rest);
        Reading reading = readings[index];
        int words = (1 << reading.to()) - (1 << reading.from());
        int hit = (placed & words) != 0 ? Hits.NONE : freeHit(index, reading);
        if (hit != Hits.NONE) {
          take(index, hit, words);
          points += reading.points();
          covered += reading.inField() ? 0 : inName.end(hit) - inName.start(hit);
          whole &= reading.way().fit == Way.Fit.WHOLE;
        }
      }
    }
    boolean counts = partial ? (placed & typed.needed()) != 0 : placedInName != 0;
    if (!counts || (placed != all && (!partial || typed.needsAll()))) {
      return NO_MATCH;
    }
    boolean covers = whole && placedInName == all && covered == row.places();
    return points + neighbours() * Points.NEIGHBOURS + (covers ? Points.COVERED : 0);
  }

  private int freeHit(int index, Reading reading) {
    Hits hits = reading.inField() ? inFields : inName;
    boolean follows =
        !reading.inField()
            && reading.from() > 0
            && (placedInName >>> (reading.from() - 1) & 1) != 0;
    int wanted = follows ? ends[reading.from() - 1] : -1;
    int first = Hits.NONE;
    for (int hit = hits.first(index); hit != Hits.NONE; hit = hits.next(hit)) {
      int start = hits.start(hit);
      if (first != Hits.NONE && start > wanted) {
        break;
      }
      if ((first == Hits.NONE || start == wanted) && isFree(hits, hit, reading.inField())) {
        first = hit;
        if (start == wanted) {
          break;
        }
      }
    }
    return first;
  }

  private boolean isFree(Hits hits, int hit, boolean inField) {
    for (int i = 0; i < taken; i++) {
      int other = takenHits[i];
      if (readings[takenReadings[i]].inField() == inField
          && hits.start(hit) < hits.end(other)
          && hits.start(other) < hits.end(hit)) {
        return false;
      }
    }
    return true;
  }

  private void take(int index, int hit, int words) {
    Reading reading = readings[index];
    takenReadings[taken] = index;
    takenHits[taken++] = hit;
    placed |= words;
    if (!reading.inField()) {
      placedInName |= words;
      // Typed words that are found together are each other's neighbours.
      Arrays.fill(starts, reading.from(), reading.to(), inName.end(hit));
      Arrays.fill(ends, reading.from(), reading.to(), inName.end(hit));
      starts[reading.from()] = inName.start(hit);
    }
  }

  private int neighbours() {
    int pairs = 0;
    for (int both = placedInName & placedInName >>> 1; both != 0; both &= both - 1) {
      int word = Integer.numberOfTrailingZeros(both);
      pairs += ends[word] == starts[word + 1] ? 1 : 0;
    }
    return pairs;
  }
}
