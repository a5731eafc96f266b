package dev.prefixd.server.index.relevance;

import dev.prefixd.server.index.scan.TokenSet;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.index.segment.Tokens;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Near;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.Descent;
import java.util.ArrayList;
import java.util.List;

/**
 * Divides the earth into quarters, again and again. A cell's name has a digit for each division, so
 * the cells inside a larger one are the tokens that start with its name, and share one list.
 */
public final class Cells {
  /** The smallest cells are 1.2 km from north to south. */
  private static final int LEVELS = 14;

  private static final double POLE_TO_POLE_KM = 20_015;
  private static final int FIRST_DIGIT = '0';

  /** A cell with no more tokens has no list of its own, so dividing it would gain little. */
  private static final int FEW_TOKENS = 8;

  /** Smaller cells bound the distance better, but each is one more list to open. */
  private static final int SIZE_PER_DISTANCE = 4;

  /** An area, and how near to the user it comes. */
  public record Cell(TokenSet tokens, double nearestKm) {}

  private final Near near;
  private final Distances distances;
  private final StoredSegment segment;
  private final StepCounter steps;
  private final List<Cell> found = new ArrayList<>();

  private Cells(Near near, StoredSegment segment, StepCounter steps) {
    this.near = near;
    this.distances = new Distances(near.location());
    this.segment = segment;
    this.steps = steps;
  }

  /** The name of the smallest cell that holds a point. */
  static String of(Location point) {
    int row = indexOf((point.latitude() + 90) / 180);
    int column = indexOf((point.longitude() + 180) / 360);
    char[] digits = new char[LEVELS];
    for (int level = 0; level < LEVELS; level++) {
      int shift = LEVELS - 1 - level;
      digits[level] = (char) (FIRST_DIGIT + ((row >> shift & 1) << 1 | (column >> shift & 1)));
    }
    return new String(digits);
  }

  /**
   * Cells that together hold a segment's entries within the radius. They grow with their distance,
   * whose logarithm is what their entries pay.
   */
  public static List<Cell> around(Near near, StoredSegment segment, StepCounter steps) {
    Cells cells = new Cells(near, segment, steps);
    Descent earth = new Descent(segment.dictionary());
    if (earth.follow(new byte[] {Tokens.CELL}, 0, 1)) {
      cells.divide(earth, 0, 0, 0);
    }
    return cells.found;
  }

  private void divide(Descent whole, int level, int row, int column) {
    double height = 180d / (2 << level);
    for (int digit = 0; digit < 4; digit++) {
      steps.spend(1);
      Descent quarter = new Descent(whole);
      if (quarter.follow(new byte[] {(byte) (FIRST_DIGIT + digit + KeyText.SHIFT)}, 0, 1)) {
        int ownRow = 2 * row + (digit >> 1);
        int ownColumn = 2 * column + (digit & 1);
        double km =
            distances.atLeast(
                ownRow * height - 90, ownColumn * 2 * height - 180, height, 2 * height);
        if (km > near.radiusKm()) {
          continue;
        }
        boolean small =
            POLE_TO_POLE_KM / (2 << level)
                <= Math.min(SIZE_PER_DISTANCE * (near.scaleKm() + km), near.radiusKm());
        if (small || level + 1 == LEVELS || quarter.count() <= FEW_TOKENS) {
          found.add(new Cell(new TokenSet(segment, steps).add(quarter, false), km));
        } else {
          divide(quarter, level + 1, ownRow, ownColumn);
        }
      }
    }
  }

  private static int indexOf(double fraction) {
    return Math.min((int) (fraction * (1 << LEVELS)), (1 << LEVELS) - 1);
  }
}
