package dev.prefixd.server.index.words;

import dev.prefixd.server.trie.ByteSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A stored list of numbers, in the code of Elias and Fano.
 *
 * <p>Each number is split in two. The low bits of all lie side by side. The high bits follow as one
 * bit string, in which the i-th number sets the bit at i plus its high part. That takes about two
 * bits a number more than the gaps need, and counting bits skips 32 numbers at a time.
 */
final class PackedPostings implements Postings {
  private final ByteBuffer in;
  private final int size;
  private final int lowBits;
  private final int lowsAt;
  private final int highsAt;
  private final long highBits;

  /** Which long of the bit string is being read, and its bits that have not been passed. */
  private int wordIndex;

  private long word;

  /** How many numbers have been passed. */
  private int passed;

  private int current = -1;

  /** Reads so many numbers, all below {@code bound}. */
  PackedPostings(ByteBuffer in, int at, int size, int bound) {
    this.in = in;
    this.size = size;
    lowBits = lowBits(size, bound);
    lowsAt = at;
    highsAt = at + bytesFor((long) size * lowBits);
    highBits = highBits(size, bound);
    word = load(0);
  }

  static int bytes(int size, int bound) {
    return bytesFor((long) size * lowBits(size, bound)) + bytesFor(highBits(size, bound));
  }

  static void write(int[] numbers, int bound, ByteSink out) throws IOException {
    int lowBits = lowBits(numbers.length, bound);
    int lowBytes = bytesFor((long) numbers.length * lowBits);
    int bytes = bytes(numbers.length, bound);
    ByteBuffer code = ByteBuffer.allocate(bytes + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < numbers.length; i++) {
      setBits(code, (long) i * lowBits, numbers[i] & ((1L << lowBits) - 1));
      setBits(code, (long) lowBytes * Byte.SIZE + i + (numbers[i] >>> lowBits), 1);
    }
    out.write(code.array(), 0, bytes);
  }

  int size() {
    return size;
  }

  @Override
  public int advance(int target) {
    if (current >= target) {
      return current;
    }
    int wantedHigh = target >>> lowBits;
    skipWordsBelow(wantedHigh);
    while (passed < size) {
      int index = passed++;
      int high = nextHigh(index);
      if (high >= wantedHigh) {
        current = high << lowBits | low(index);
        if (current >= target) {
          return current;
        }
      }
    }
    current = END;
    return END;
  }

  /**
   * Fills an array with the next numbers, and returns how many; 0 at the end. It skips most of
   * those below a target. A list is read either this way or by {@link #advance}.
   */
  int read(int target, int[] numbers) {
    skipWordsBelow(target >>> lowBits);
    int count = Math.min(numbers.length, size - passed);
    for (int i = 0; i < count; i++) {
      numbers[i] = nextHigh(passed + i) << lowBits | low(passed + i);
    }
    passed += count;
    return count;
  }

  /** A number's high part is the count of zeros before its bit. */
  private void skipWordsBelow(int wantedHigh) {
    for (int ones = Long.bitCount(word);
        (wordIndex + 1L) * Long.SIZE - passed - ones < wantedHigh && passed + ones < size;
        ones = Long.bitCount(word)) {
      passed += ones;
      word = load(++wordIndex);
    }
  }

  private int nextHigh(int index) {
    while (word == 0) {
      word = load(++wordIndex);
    }
    int high = (int) ((long) wordIndex * Long.SIZE + Long.numberOfTrailingZeros(word) - index);
    word &= word - 1;
    return high;
  }

  private int low(int index) {
    long bit = (long) index * lowBits;
    return (int) (in.getLong(lowsAt + (int) (bit >>> 3)) >>> (bit & 7)) & ((1 << lowBits) - 1);
  }

  /** The last long of the bit string runs on into other data, which is masked off. */
  private long load(int index) {
    long bits = in.getLong(highsAt + index * Long.BYTES);
    long left = highBits - (long) index * Long.SIZE;
    return left >= Long.SIZE ? bits : bits & ((1L << left) - 1);
  }

  private static void setBits(ByteBuffer code, long bit, long bits) {
    int at = (int) (bit >>> 3);
    code.putLong(at, code.getLong(at) | bits << (bit & 7));
  }

  /** The logarithm of the mean gap, rounded down. */
  private static int lowBits(int size, int bound) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(bound / size);
  }

  private static long highBits(int size, int bound) {
    return (long) size + ((bound - 1) >>> lowBits(size, bound));
  }

  private static int bytesFor(long bits) {
    return (int) ((bits + Byte.SIZE - 1) / Byte.SIZE);
  }
}
