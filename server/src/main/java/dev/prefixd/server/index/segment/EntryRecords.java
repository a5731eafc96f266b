package dev.prefixd.server.index.segment;

import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.Varints;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * How a segment stores an entry's weight and primary key.
 *
 * <p>A record is a varint for the weight, a varint of the key text's length above two flags, and
 * that text. Most texts have only the letters a to z and spaces, and then take five bits for each.
 * If the key goes on, or the entry has a value, a varint of the rest's length above a flag for the
 * value follows, and the rest without END.
 */
final class EntryRecords {
  /** In place of twice a whole weight: the eight bytes of a double follow. */
  private static final int FRACTIONAL_WEIGHT = 1;

  private static final int PACKED = 1;
  private static final int HAS_REST = 2;
  private static final int FLAG_BITS = 2;

  private static final int LETTER_BITS = 5;
  private static final int LETTER_MASK = (1 << LETTER_BITS) - 1;

  /** Eight letters fill five bytes. */
  private static final int GROUP = 8;

  /** A letter's code is its distance from this byte, and the space's is 0. */
  private static final int BEFORE_A = 'a' - 1 + KeyText.SHIFT;

  private final ByteBuffer in;
  private int at;
  private boolean hasValue;

  /** A reader of the record at a position, whose methods are to be called in their order here. */
  EntryRecords(Bytes bytes, long position) {
    in = bytes.buffer(position);
    at = bytes.offset(position);
  }

  /** Passes over a whole record. */
  void skip() {
    weight();
    int header = (int) varint();
    int length = header >>> FLAG_BITS;
    at += (header & PACKED) == 0 ? length : packedBytes(length);
    if ((header & HAS_REST) != 0) {
      int rest = (int) varint();
      at += rest >>> 1;
    }
  }

  double weight() {
    double weight = readNumber(in, at);
    at = skipNumber(in, at);
    return weight;
  }

  byte[] key() {
    int header = (int) varint();
    int length = header >>> FLAG_BITS;
    int textAt = at;
    at += (header & PACKED) == 0 ? length : packedBytes(length);
    int rest = (header & HAS_REST) == 0 ? 0 : (int) varint();
    hasValue = (rest & 1) != 0;
    byte[] key = new byte[length + (rest >>> 1) + 1];
    if ((header & PACKED) == 0) {
      in.get(textAt, key, 0, length);
    } else {
      unpack(textAt, key, length);
    }
    if (rest > 1) {
      in.get(at, key, length, rest >>> 1);
    }
    key[key.length - 1] = Trie.END;
    return key;
  }

  boolean hasValue() {
    return hasValue;
  }

  /** Writes a weight or a rank, in few bytes if it is whole and not negative. */
  static void writeNumber(double number, ByteSink out) throws IOException {
    long whole = (long) number;
    if (whole == number && whole >>> 48 == 0) {
      out.writeVarint(whole << 1);
    } else {
      out.writeVarint(FRACTIONAL_WEIGHT);
      out.writeFixed(Double.doubleToRawLongBits(number), Double.BYTES);
    }
  }

  static double readNumber(ByteBuffer in, int at) {
    long code = Varints.read(in, at);
    return code == FRACTIONAL_WEIGHT ? in.getDouble(at + 1) : (double) (code >>> 1);
  }

  static int skipNumber(ByteBuffer in, int at) {
    return in.get(at) == FRACTIONAL_WEIGHT ? at + 1 + Double.BYTES : Varints.skip(in, at);
  }

  static void write(byte[] key, double weight, boolean hasValue, ByteSink out) throws IOException {
    writeNumber(weight, out);
    int length = KeyText.end(key, 0);
    int rest = (key.length - 1 - length) << 1 | (hasValue ? 1 : 0);
    boolean packed = canPack(key, length);
    out.writeVarint(
        (long) length << FLAG_BITS | (packed ? PACKED : 0) | (rest == 0 ? 0 : HAS_REST));
    if (packed) {
      pack(key, length, out);
    } else {
      out.write(key, 0, length);
    }
    if (rest != 0) {
      out.writeVarint(rest);
      out.write(key, length, rest >>> 1);
    }
  }

  private static boolean canPack(byte[] text, int length) {
    for (int i = 0; i < length; i++) {
      int code = (text[i] & 0xFF) - BEFORE_A;
      if (text[i] != KeyText.SPACE && (code < 1 || code > LETTER_MASK)) {
        return false;
      }
    }
    return true;
  }

  private static void pack(byte[] text, int length, ByteSink out) throws IOException {
    for (int from = 0; from < length; from += GROUP) {
      int letters = Math.min(GROUP, length - from);
      long codes = 0;
      for (int i = 0; i < letters; i++) {
        codes |= (long) Math.max(0, (text[from + i] & 0xFF) - BEFORE_A) << (i * LETTER_BITS);
      }
      out.writeFixed(codes, packedBytes(letters));
    }
  }

  private void unpack(int textAt, byte[] key, int length) {
    for (int from = 0; from < length; from += GROUP) {
      long codes = in.getLong(textAt + packedBytes(from));
      for (int i = from; i < Math.min(length, from + GROUP); i++, codes >>>= LETTER_BITS) {
        int code = (int) codes & LETTER_MASK;
        // The last term is the space's distance from the letters for code 0, and otherwise 0.
        key[i] =
            (byte) (BEFORE_A + code - ((code - 1) >> LETTER_BITS & (BEFORE_A - KeyText.SPACE)));
      }
    }
  }

  private static int packedBytes(int letters) {
    return (letters * LETTER_BITS + Byte.SIZE - 1) / Byte.SIZE;
  }

  private long varint() {
    long value = Varints.read(in, at);
    at = Varints.skip(in, at);
    return value;
  }
}
