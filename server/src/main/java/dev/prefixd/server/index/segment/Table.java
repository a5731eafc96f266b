package dev.prefixd.server.index.segment;

import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import java.io.IOException;

/** Numbers of equal width, side by side. */
record Table(Bytes bytes, long start, int width) {
  /** What a segment's footer says of a table: where it starts in the segment, and its width. */
  static final int PLACE_BYTES = 2 * Long.BYTES;

  record Place(long start, int width) {
    void writeTo(ByteSink out) throws IOException {
      out.writeFixed(start, Long.BYTES);
      out.writeFixed(width, Long.BYTES);
    }
  }

  long get(int index) {
    return bytes.getFixed(start + (long) index * width, width);
  }

  /** Opens the table of so many numbers, whose {@link Place} is stored at a position after it. */
  static Table open(Bytes bytes, long origin, long at, long size) throws IOException {
    long start = origin + bytes.getLong(at);
    long width = bytes.getLong(at + Long.BYTES);
    if (start < origin
        || start > at
        || width < 1
        || width > Long.BYTES
        || size > (at - start) / width) {
      throw new IOException("a table of a segment of words is damaged");
    }
    return new Table(bytes, start, (int) width);
  }

  /** Writes a table of positions, which all lie before it and are given in eight bytes each. */
  static Place write(Bytes positions, long origin, ByteSink out) throws IOException {
    long start = out.position() - origin;
    int width = widthFor(start);
    for (long at = 0; at < positions.length(); at += Long.BYTES) {
      out.writeFixed(positions.getLong(at), width);
    }
    return new Place(start, width);
  }

  /** The fewest bytes that hold every number up to this one. */
  static int widthFor(long largest) {
    return Long.BYTES - Long.numberOfLeadingZeros(largest | 1) / Byte.SIZE;
  }
}
