package dev.prefixd.server.query;

import dev.prefixd.server.text.Folding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A pattern over whole keys, as an immutable automaton that is in many states at once.
 *
 * <p>Each state is one bit. State {@code i} moves to {@code i + 1} on a code point that step {@code
 * i} takes, and a star is a state that also stays. So one shift moves them all, nothing ever
 * backtracks, and the time is linear in the key. The longer spellings of a class are side tracks
 * after the accepting state, entered and left by jumps that read nothing.
 */
public final class Glob {
  private final GlobStep[] steps;
  private final int accepting;
  private final long[] stars;

  /** Pairs of states. Those that leave a side track come first, so that one pass takes them all. */
  private final int[] jumps;

  Glob(List<GlobStep> mainTrack, BitSet starBefore) {
    accepting = mainTrack.size();
    List<GlobStep> all = new ArrayList<>(mainTrack);
    all.add(GlobStep.NOTHING);
    IntStream.Builder exits = IntStream.builder();
    IntStream.Builder entries = IntStream.builder();
    for (int state = 0; state < accepting; state++) {
      for (String spelling : mainTrack.get(state).spellings()) {
        entries.add(state).add(all.size());
        spelling.codePoints().forEach(c -> all.add(GlobStep.literal(c)));
        exits.add(all.size()).add(state + 1);
        all.add(GlobStep.NOTHING);
      }
    }
    steps = all.toArray(new GlobStep[0]);
    stars = Arrays.copyOf(starBefore.toLongArray(), (steps.length + Long.SIZE - 1) / Long.SIZE);
    jumps = IntStream.concat(exits.build(), entries.build()).toArray();
  }

  /**
   * Reads a pattern of {@code ?}, {@code *}, {@code [abc]}, {@code [a-f]}, {@code [!abc]} and
   * backslash escapes.
   *
   * @throws IllegalArgumentException naming the position, in code points from 0, and the cause
   */
  public static Glob parse(String pattern, Folding folding) {
    return new GlobParser(pattern, folding).parse();
  }

  /** A new matcher, for one walk at a time. */
  public Matcher matcher() {
    return new GlobMatcher(this);
  }

  /** How many longs hold a set of states. Sets lie side by side in arrays, named by offset. */
  int width() {
    return stars.length;
  }

  void start(long[] sets, int set) {
    add(sets, set, 0);
    jump(sets, set);
  }

  /** Writes the set of states whose step takes a code point. */
  void takers(int codePoint, long[] sets, int set) {
    Arrays.fill(sets, set, set + width(), 0);
    for (int state = 0; state < steps.length; state++) {
      if (steps[state].takes(codePoint)) {
        add(sets, set, state);
      }
    }
  }

  /** Writes the set after {@code set}, given a code point's takers; false if it is empty. */
  boolean advance(long[] sets, int set, long[] takers, int takersAt) {
    int next = set + width();
    long carry = 0;
    long any = 0;
    for (int i = 0; i < width(); i++) {
      long moving = sets[set + i] & takers[takersAt + i];
      sets[next + i] = moving << 1 | carry | (sets[set + i] & stars[i]);
      carry = moving >>> (Long.SIZE - 1);
      any |= sets[next + i];
    }
    jump(sets, next);
    return any != 0;
  }

  boolean accepts(long[] sets, int set) {
    return contains(sets, set, accepting);
  }

  /** Whether the set has reached a trailing star, so that whatever follows matches. */
  boolean acceptsAnyRest(long[] sets, int set) {
    return contains(stars, 0, accepting) && accepts(sets, set);
  }

  /** The code point that must come next if there is just one and the text cannot end, else -1. */
  int onlyNext(long[] sets, int set) {
    int state = -1;
    for (int i = 0; i < width(); i++) {
      long states = sets[set + i];
      if (states != 0) {
        if (state >= 0 || Long.bitCount(states) > 1 || (states & stars[i]) != 0) {
          return -1;
        }
        state = i * Long.SIZE + Long.numberOfTrailingZeros(states);
      }
    }
    return state < 0 ? -1 : steps[state].only();
  }

  private void jump(long[] sets, int set) {
    for (int i = 0; i < jumps.length; i += 2) {
      if (contains(sets, set, jumps[i])) {
        add(sets, set, jumps[i + 1]);
      }
    }
  }

  private static boolean contains(long[] sets, int set, int state) {
    return (sets[set + state / Long.SIZE] & 1L << state % Long.SIZE) != 0;
  }

  private static void add(long[] sets, int set, int state) {
    sets[set + state / Long.SIZE] |= 1L << state % Long.SIZE;
  }
}
