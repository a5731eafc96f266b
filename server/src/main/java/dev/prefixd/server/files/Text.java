package dev.prefixd.server.files;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * A file's characters, with a look at their start. It hands out only so many for one row, which
 * bounds the memory of whichever parser reads them.
 */
final class Text extends Reader {
  /** Above the largest entry that export can write, with every character escaped. */
  static final int MAX_ROW_CHARS = 4 << 20;

  private static final int SAMPLE_CHARS = 1 << 16;

  /** The start of a file, cut after a whole line unless it is all of the file. */
  record Sample(String text, boolean isWhole) {}

  private final Decoder decoder;
  private String block = "";
  private int offset;
  private long linesRead;
  private long rowLine;
  private long allowance = MAX_ROW_CHARS;

  Text(Decoder decoder) throws IOException {
    this.decoder = decoder;
    while (hasMore() && block.charAt(offset) == 0xFEFF) {
      offset++;
    }
  }

  /** What comes next, without consuming it. */
  Sample sample() throws IOException {
    block = block.substring(offset);
    offset = 0;
    while (block.length() < SAMPLE_CHARS) {
      String more = decoder.next();
      if (more.isEmpty()) {
        return new Sample(block, true);
      }
      block += more;
    }
    int end = Math.max(block.lastIndexOf('\n'), block.lastIndexOf('\r'));
    return new Sample(end < 0 ? block : block.substring(0, end + 1), false);
  }

  /** The number of lines that {@link #readLine} has returned. */
  long linesRead() {
    return linesRead;
  }

  /** Renews the allowance, for a row that starts at about this line. */
  void startRow(long line) {
    rowLine = line;
    allowance = MAX_ROW_CHARS;
  }

  /** The next line without its LF, CRLF or CR; null at the end. */
  @Nullable String readLine() throws IOException {
    if (!hasMore()) {
      return null;
    }
    startRow(++linesRead);
    String line = "";
    do {
      int start = offset;
      while (offset < block.length()
          && block.charAt(offset) != '\n'
          && block.charAt(offset) != '\r') {
        offset++;
      }
      spend(offset - start);
      String part = block.substring(start, offset);
      line = line.isEmpty() ? part : line + part;
    } while (offset == block.length() && hasMore());
    if (hasMore() && block.charAt(offset++) == '\r' && hasMore() && block.charAt(offset) == '\n') {
      offset++;
    }
    return line;
  }

  @Override
  public int read(char[] into, int at, int length) throws IOException {
    if (!hasMore()) {
      return -1;
    }
    int count = Math.min(length, block.length() - offset);
    spend(count);
    block.getChars(offset, offset + count, into, at);
    offset += count;
    return count;
  }

  /** The stream belongs to whoever opened it. */
  @Override
  public void close() {}

  private boolean hasMore() throws IOException {
    if (offset == block.length()) {
      block = decoder.next();
      offset = 0;
    }
    return !block.isEmpty();
  }

  private void spend(int chars) throws IOException {
    allowance -= chars;
    if (allowance < 0) {
      throw new IOException(
          "line %d: the row is longer than the limit of %d characters; is a quote or bracket open?"
              .formatted(rowLine, MAX_ROW_CHARS));
    }
  }
}
