package dev.prefixd.server.index.segment;

import java.nio.ByteBuffer;

/**
 * A stored list in the code of Elias and Fano.
 *
 * <p>Each number is split in two. The high parts make one bit string, in which the i-th number sets
 * the bit at i plus its high part. The low bits of all follow, side by side. That takes about two
 * bits a number more than the gaps need.
 *
 * <p>Before both comes a table for skipping. For each stretch of the bit string but the first, it
 * says how many numbers lie before that.
 */
final class SparsePostings extends StoredPostings {
  private static final int STRETCH_WORDS = 8;
  private static final int STRETCH_BITS = STRETCH_WORDS * Long.SIZE;

  /** Reading about so many numbers in a row costs what skipping to one does. */
  private static final int READ_PER_SKIP = 12;

  private final ByteBuffer in;
  private final int lowBits;
  private final int tableAt;
  private final int highsAt;
  private final int lowsAt;

  /** Which long of the bit string is being read, and its bits that have not been passed. */
  private int wordIndex;

  private long word;

  /** How many numbers have been passed, the current one included. */
  private int passed;

  private int current = -1;

  SparsePostings(ByteBuffer in, int at, int size, int bound) {
    super(size);
    this.in = in;
    lowBits = lowBits(size, bound);
    long highBits = highBits(size, bound, lowBits);
    tableAt = at;
    highsAt = at + tableBytes(highBits);
    lowsAt = highsAt + bytesFor(highBits);
    word = load(0);
  }

  private SparsePostings(SparsePostings list) {
    super(list.size);
    in = list.in;
    lowBits = list.lowBits;
    tableAt = list.tableAt;
    highsAt = list.highsAt;
    lowsAt = list.lowsAt;
    word = load(0);
  }

  static int codeBytes(int size, int bound) {
    int lowBits = lowBits(size, bound);
    long highBits = highBits(size, bound, lowBits);
    return tableBytes(highBits) + bytesFor(highBits) + bytesFor((long) size * lowBits);
  }

  /** Fills a buffer of zeros. */
  static void encode(int[] numbers, int bound, ByteBuffer code) {
    int lowBits = lowBits(numbers.length, bound);
    long highBits = highBits(numbers.length, bound, lowBits);
    int tableBytes = tableBytes(highBits);
    long highsAt = (long) tableBytes * Byte.SIZE;
    long lowsAt = highsAt + (long) bytesFor(highBits) * Byte.SIZE;
    for (int i = 0; i < numbers.length; i++) {
      setBits(code, highsAt + i + (numbers[i] >>> lowBits), 1);
      setBits(code, lowsAt + (long) i * lowBits, numbers[i] & ((1L << lowBits) - 1));
    }
    for (int stretch = 1, before = 0; stretch <= tableBytes / Integer.BYTES; stretch++) {
      while (before < numbers.length
          && before + (numbers[before] >>> lowBits) < (long) stretch * STRETCH_BITS) {
        before++;
      }
      code.putInt((stretch - 1) * Integer.BYTES, before);
    }
  }

  @Override
  public StoredPostings fromStart() {
    return new SparsePostings(this);
  }

  @Override
  public int advance(int target) {
    if (current >= target) {
      return current;
    }
    int wantedHigh = target >>> lowBits;
    if (wantedHigh - (current >> lowBits) > STRETCH_BITS) {
      skipStretchesBelow(wantedHigh);
    }
    int index = passed;
    int at = wordIndex;
    long bits = word;
    // A number's high part is the count of zeros before its bit.
    for (int ones = Long.bitCount(bits);
        (at + 1L) * Long.SIZE - index - ones < wantedHigh && index + ones < size;
        ones = Long.bitCount(bits)) {
      index += ones;
      bits = load(++at);
    }
    // The same within the long, by halves and without a branch.
    for (int half = Long.SIZE / 2, bit = 0; half >= 4; half /= 2) {
      long lower = bits & ((1L << (bit + half)) - 1);
      int passes = (at * Long.SIZE + bit + half - index - Long.bitCount(lower) - wantedHigh) >> 31;
      index += Long.bitCount(lower) & passes;
      bits ^= lower & passes;
      bit += half & passes;
    }
    int number = -1;
    for (; number < target && index < size; index++, bits &= bits - 1) {
      while (bits == 0) {
        bits = load(++at);
      }
      int high = at * Long.SIZE + Long.numberOfTrailingZeros(bits) - index;
      number = high < wantedHigh ? -1 : high << lowBits | low(index);
    }
    passed = index;
    wordIndex = at;
    word = bits;
    current = number < target ? END : number;
    return current;
  }

  @Override
  public int take(int[] numbers, int count, int limit) {
    int taken = count;
    int number = current;
    int index = passed;
    int at = wordIndex;
    long bits = word;
    // One load holds the low bits of several numbers.
    long lows = 0;
    int loaded = 0;
    int lowMask = (1 << lowBits) - 1;
    int room = Math.min(numbers.length, count + size - index);
    while (number < limit && taken < room) {
      numbers[taken++] = number;
      while (bits == 0) {
        bits = load(++at);
      }
      if (loaded < lowBits) {
        lows = lowsFrom(index);
        loaded = Long.SIZE - Byte.SIZE;
      }
      int high = at * Long.SIZE + Long.numberOfTrailingZeros(bits) - index++;
      number = high << lowBits | ((int) lows & lowMask);
      bits &= bits - 1;
      lows >>>= lowBits;
      loaded -= lowBits;
    }
    if (number < limit && taken < numbers.length) {
      // It is the list's last.
      numbers[taken++] = number;
      number = END;
    }
    passed = index;
    wordIndex = at;
    word = bits;
    current = number;
    return taken;
  }

  @Override
  public long find(Batch batch, long asked) {
    int span = batch.highest(asked) - advance(batch.lowest(asked));
    return span > 0 && span >>> lowBits < READ_PER_SKIP * Long.bitCount(asked)
        ? batch.findByReading(this, asked)
        : super.find(batch, asked);
  }

  /** Moves on to the last stretch before which all high parts are lower, if that lies ahead. */
  private void skipStretchesBelow(int wantedHigh) {
    int here = wordIndex / STRETCH_WORDS;
    int low = here;
    int last = (highsAt - tableAt) / Integer.BYTES;
    // Most skips are short, so the steps double before they halve.
    int step = 1;
    for (; low + step <= last && startsBelow(low + step, wantedHigh); step *= 2) {
      low += step;
    }
    for (step /= 2; step > 0; step /= 2) {
      low += low + step <= last && startsBelow(low + step, wantedHigh) ? step : 0;
    }
    if (low > here) {
      passed = numbersBefore(low);
      wordIndex = low * STRETCH_WORDS;
      word = load(wordIndex);
    }
  }

  private boolean startsBelow(int stretch, int high) {
    return stretch * STRETCH_BITS - numbersBefore(stretch) < high;
  }

  private int numbersBefore(int stretch) {
    return in.getInt(tableAt + (stretch - 1) * Integer.BYTES);
  }

  private int low(int index) {
    return (int) lowsFrom(index) & ((1 << lowBits) - 1);
  }

  /** At least 56 of the low bits, from those of one number on. */
  private long lowsFrom(int index) {
    long bit = (long) index * lowBits;
    return in.getLong(lowsAt + (int) (bit >>> 3)) >>> (bit & 7);
  }

  /** The last long runs on into the low bits. Readers stop before those by counting numbers. */
  private long load(int index) {
    return in.getLong(highsAt + index * Long.BYTES);
  }

  /** The logarithm of the mean gap, rounded down. */
  private static int lowBits(int size, int bound) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(bound / size);
  }

  private static long highBits(int size, int bound, int lowBits) {
    return (long) size + ((bound - 1) >>> lowBits);
  }

  private static int tableBytes(long highBits) {
    return (int) ((highBits - 1) / STRETCH_BITS) * Integer.BYTES;
  }
}
