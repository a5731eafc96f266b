package dev.prefixd.server.query;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * How text is spelled inside trie keys: as UTF-8 with {@link #SHIFT} added to each byte.
 *
 * <p>That keeps code point order, and frees the lowest byte values to end a text, so text may hold
 * any character, NUL included, and needs no escapes. UTF-8 never uses the bytes above 0xF4.
 */
public final class KeyText {
  /** Bytes below this end a text. What follows them is no concern of a matcher's. */
  public static final int SHIFT = 5;

  public static final byte SPACE = ' ' + SHIFT;

  /** Ends a text that goes on beyond what its key holds. It matches whatever may still match. */
  public static final byte CUT = 4;

  /** No text is cut before this many bytes. */
  public static final int CUT_AFTER = 32;

  private static final long SHIFTS = SHIFT * 0x0101_0101_0101_0101L;
  private static final long HIGH_BITS = 0x8080_8080_8080_8080L;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private KeyText() {}

  /** Spells {@code text} at the start of an array that has {@code spare} more bytes. */
  public static byte[] encode(String text, int spare) {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    return spell(utf8, spare == 0 ? utf8 : new byte[utf8.length + spare]);
  }

  /** The same, for a text in UTF-8. */
  public static byte[] encode(byte[] utf8, int spare) {
    return spell(utf8, new byte[utf8.length + spare]);
  }

  private static byte[] spell(byte[] utf8, byte[] spelled) {
    for (int i = 0; i < utf8.length; i++) {
      spelled[i] = (byte) (utf8[i] + SHIFT);
    }
    return spelled;
  }

  /**
   * The UTF-8 of {@code key[0, length)}, or null if a text ends before that. Every result passes
   * through here, so it takes eight or four bytes at a time, the last step overlapping the others.
   */
  public static byte @Nullable [] toUtf8(byte[] key, int length) {
    byte[] utf8 = new byte[length];
    long ends = 0;
    if (length >= Long.BYTES) {
      int last = length - Long.BYTES;
      ends = unshiftLong(key, utf8, 0) | unshiftLong(key, utf8, last);
      for (int at = Long.BYTES; at < last; at += Long.BYTES) {
        ends |= unshiftLong(key, utf8, at);
      }
    } else if (length >= Integer.BYTES) {
      ends = unshiftInt(key, utf8, 0) | unshiftInt(key, utf8, length - Integer.BYTES);
    } else {
      for (int at = 0; at < length; at++) {
        utf8[at] = (byte) (key[at] - SHIFT);
        ends |= endsText(key[at]) ? 1 : 0;
      }
    }
    return ends == 0 ? utf8 : null;
  }

  private static long unshiftLong(byte[] key, byte[] utf8, int at) {
    long spelled = (long) LONGS.get(key, at);
    LONGS.set(utf8, at, spelled - SHIFTS);
    return endsIn(spelled);
  }

  private static int unshiftInt(byte[] key, byte[] utf8, int at) {
    int spelled = (int) INTS.get(key, at);
    INTS.set(utf8, at, spelled - (int) SHIFTS);
    return (int) endsIn(spelled);
  }

  /** Subtracting the shift borrows at the first byte that is below it, and at none before. */
  private static long endsIn(long spelled) {
    return (spelled - SHIFTS) & ~spelled & HIGH_BITS;
  }

  public static String decode(byte[] key, int from, int to) {
    byte[] utf8 = new byte[to - from];
    for (int i = 0; i < utf8.length; i++) {
      utf8[i] = (byte) (key[from + i] - SHIFT);
    }
    return new String(utf8, StandardCharsets.UTF_8);
  }

  public static boolean endsText(byte b) {
    return (b & 0xFF) < SHIFT;
  }

  /** Where the text that starts at {@code from} ends. */
  public static int end(byte[] key, int from) {
    int at = from;
    while (at <= key.length - Long.BYTES) {
      long borrows = endsIn((long) LONGS.get(key, at));
      if (borrows != 0) {
        return at + Long.numberOfTrailingZeros(borrows) / Byte.SIZE;
      }
      at += Long.BYTES;
    }
    while (!endsText(key[at])) {
      at++;
    }
    return at;
  }

  /** Whether {@code b} is a byte of a code point other than its first. */
  public static boolean continues(byte b) {
    return ((b - SHIFT) & 0xC0) == 0x80;
  }

  /** Whether {@code b} is a whole ASCII character, or ends a text. */
  public static boolean isAsciiOrEnd(byte b) {
    return (b & 0xFF) < 0x80 + SHIFT;
  }

  /** How many bytes the code point that starts with {@code lead} has. */
  public static int width(byte lead) {
    int utf8 = (lead - SHIFT) & 0xFF;
    return utf8 < 0x80 ? 1 : utf8 < 0xE0 ? 2 : utf8 < 0xF0 ? 3 : 4;
  }

  /** How many code points start between two positions. */
  public static int codePoints(byte[] key, int from, int to) {
    int count = 0;
    for (int at = from; at < to; at++) {
      count += continues(key[at]) ? 0 : 1;
    }
    return count;
  }

  /** The code point that starts here and has this {@link #width}. */
  public static int codePointAt(byte[] key, int at, int width) {
    int lead = (key[at] - SHIFT) & 0xFF;
    if (width == 1) {
      return lead;
    }
    int codePoint = lead & (0x7F >> width);
    for (int i = 1; i < width; i++) {
      codePoint = codePoint << 6 | ((key[at + i] - SHIFT) & 0x3F);
    }
    return codePoint;
  }
}
