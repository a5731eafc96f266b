package dev.prefixd.server.query;

import dev.prefixd.server.trie.Sieve;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Matches a key within one or two edits of optimal string alignment.
 *
 * <p>After {@code i} code points of the text, only the key's prefixes of {@code i - 2} to {@code i
 * + 2} code points can be within two edits. So a state is three five-bit masks, one for each number
 * of edits, whose bit {@code t} says that the prefix of {@code i + t - 2} is within that number. A
 * step is a few shifts on all three at once, and nothing is built for a query but this object.
 */
public final class TypoMatcher extends CodePointMatcher {
  private static final int REACH = 2;
  private static final int WINDOW = 2 * REACH + 1;
  private static final int WINDOW_MASK = (1 << WINDOW) - 1;

  /** Multiplies a mask into all three lanes of a state, which are a byte each. */
  private static final int LANES = 0x010101;

  private static final int ANY = -1;

  /** The key, after {@link #REACH} places that match nothing and before enough more of them. */
  private final int[] padded;

  /** For each place, the first eight bytes of the key from there on, the first lowest. */
  private final long[] rests;

  private final TypoSieve sieve = new TypoSieve();
  private final int length;
  private final int edits;
  private final Extent extent;
  private final int[] states;

  /** For each state, the window's places that equalled the code point that led to it. */
  private final int[] equalities;

  /** For each state, the window's places whose code point may come next, or {@link #ANY}. */
  private final int[] viablePlaces;

  public TypoMatcher(String key, Extent extent, int edits) {
    if (edits < 1 || edits > REACH) {
      throw new IllegalArgumentException("edits must be 1 or 2: " + edits);
    }
    this.edits = edits;
    this.extent = extent;
    byte[] spelled = KeyText.encode(key, 0);
    length = KeyText.codePoints(spelled, 0, spelled.length);
    padded = new int[length + 2 * WINDOW];
    rests = new long[padded.length];
    Arrays.fill(padded, -1);
    for (int at = 0, place = REACH; at < spelled.length; at += KeyText.width(spelled[at])) {
      rests[place] = firstBytes(spelled, at);
      padded[place++] = KeyText.codePointAt(spelled, at, KeyText.width(spelled[at]));
    }
    states = new int[length + WINDOW];
    equalities = new int[states.length];
    viablePlaces = new int[states.length];
    states[0] = settle(LANES << REACH, 0);
    viablePlaces[0] = ANY;
  }

  @Override
  Verdict start() {
    return verdict(0);
  }

  @Override
  Verdict step(int index, int codePoint) {
    int equal = 0;
    for (int t = 0; t < WINDOW; t++) {
      equal |= padded[index + t] == codePoint ? 1 << t : 0;
    }
    // A prefix stays within its edits if its next code point is this one. Or it spends an edit on
    // this code point, or on finishing a swap.
    int state = states[index];
    int matched = state & (equal * LANES);
    int swapped = halfSwapped(index) & ((equal << 1) * LANES);
    states[index + 1] = settle(matched | edited(state) | swapped, index + 1);
    equalities[index + 1] = equal;
    viablePlaces[index + 1] = viablePlaces(index + 1);
    return verdict(index + 1);
  }

  @Override
  boolean accepts(int index) {
    return extent == Extent.WORDS ? step(index, ' ') == Verdict.ALL : coversKey(index);
  }

  @Override
  int nextViable(int depth, int least) {
    int index = stateAt(depth);
    int places = index < 0 ? ANY : viablePlaces[index];
    if (places == ANY) {
      return least;
    }
    // No edit is left: the text must go on as the key does, finish a swap, or end.
    if (least < KeyText.SHIFT && extent != Extent.PREFIX) {
      return least;
    }
    int viable = NO_BYTE;
    for (; places != 0; places &= places - 1) {
      int lead = (int) rests[index + Integer.numberOfTrailingZeros(places)] & 0xFF;
      viable = lead >= least && lead != 0 ? Math.min(viable, lead) : viable;
    }
    return viable;
  }

  @Override
  @Nullable Sieve sieve(int depth) {
    int read = 0;
    while (stateAt(depth - read) < 0) {
      read++;
    }
    int index = stateAt(depth - read);
    int afterMismatch = settle(edited(states[index]), index + 1);
    if (viablePlaces[index] != ANY || lane(afterMismatch, edits - 1) != 0) {
      return null;
    }
    sieve.reset(read == 0 ? 0 : -stateAt(depth));
    for (int places = nextPlaces(index); places != 0; places &= places - 1) {
      long rest = rests[index + Integer.numberOfTrailingZeros(places)];
      sieve.addFamiliar((int) (rest >>> (read * Byte.SIZE)) & 0xFF);
    }
    for (int places = lane(afterMismatch, edits); places != 0; places &= places - 1) {
      long rest = rests[index + 1 + Integer.numberOfTrailingZeros(places)];
      // The space that ends a word may be matched by the end of the text.
      long required = extent == Extent.WORDS ? withoutLastByte(rest) : rest;
      if (required == 0) {
        return null;
      }
      sieve.addText(required);
    }
    return sieve;
  }

  /** Of the text's prefixes that are near enough, the longest. */
  @Override
  public int matchEnd(byte[] text, int origin, int end) {
    if (extent == Extent.WHOLE) {
      return super.matchEnd(text, origin, end);
    }
    int longest = coversKey(0) ? origin : -1;
    int index = 0;
    for (int at = origin; at < end; index++) {
      int width = KeyText.width(text[at]);
      Verdict verdict = step(index, KeyText.codePointAt(text, at, width));
      at += width;
      if (verdict == Verdict.NONE) {
        return longest;
      }
      longest = verdict == Verdict.ALL ? at : longest;
    }
    return accepts(index) ? end : longest;
  }

  private int viablePlaces(int index) {
    return lane(states[index], edits - 1) != 0 ? ANY : nextPlaces(index);
  }

  /** The window's places whose code point may come next without being just any code point. */
  private int nextPlaces(int index) {
    return lane(states[index], edits) | lane(halfSwapped(index), edits) >> 1;
  }

  /** An edit replaces the key's next code point with the text's, or inserts that before it. */
  private static int edited(int state) {
    int oneMoreEdit = state << Byte.SIZE;
    return oneMoreEdit | oneMoreEdit >> 1;
  }

  /** The places where the last code point was the second of two that the next one may swap. */
  private int halfSwapped(int index) {
    return index == 0 ? 0 : (states[index - 1] << Byte.SIZE) & ((equalities[index] >> 1) * LANES);
  }

  /** Adds the edits that skip a code point of the key, and drops the places past its end. */
  private int settle(int state, int index) {
    // Each of the two shifts moves a prefix one place on, and into the lane of one more edit.
    int settled = state & (WINDOW_MASK * LANES);
    settled |= (settled & 0xFF) << (Byte.SIZE + 1);
    settled |= (settled & 0xFF00) << (Byte.SIZE + 1);
    int places = Math.max(0, Math.min(WINDOW, length - index + REACH + 1));
    return settled & (((1 << places) - 1) * LANES);
  }

  private Verdict verdict(int index) {
    if (lane(states[index], edits) == 0) {
      return Verdict.NONE;
    }
    return extent != Extent.WHOLE && coversKey(index) ? Verdict.ALL : Verdict.MAYBE;
  }

  private boolean coversKey(int index) {
    int place = length - index + REACH;
    return place >= 0 && place < WINDOW && (lane(states[index], edits) >> place & 1) != 0;
  }

  private static long firstBytes(byte[] text, int from) {
    long bytes = 0;
    for (int at = Math.min(text.length, from + Long.BYTES) - 1; at >= from; at--) {
      bytes = bytes << Byte.SIZE | (text[at] & 0xFF);
    }
    return bytes;
  }

  /** Clears the highest byte that is not zero. */
  private static long withoutLastByte(long bytes) {
    return bytes
        & ((1L << (Long.numberOfTrailingZeros(Long.highestOneBit(bytes)) & -Byte.SIZE)) - 1);
  }

  /** The mask, out of a state, of the prefixes that are within so many edits. */
  private static int lane(int state, int allowedEdits) {
    return state >> (allowedEdits * Byte.SIZE) & WINDOW_MASK;
  }
}
