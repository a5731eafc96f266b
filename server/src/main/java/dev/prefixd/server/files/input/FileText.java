package dev.prefixd.server.files.input;

import com.google.common.base.Preconditions;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * A file's characters, with a look at their start. It hands out only so many for one row, which
 * bounds the memory of whichever parser reads them.
 */
public final class FileText extends Reader {
  /** Above the largest entry that export can write, with every character escaped. */
  public static final int MAX_ROW_CHARS = 4 << 20;

  private static final int SAMPLE_CHARS = 1 << 16;

  /** The start of a file, cut after a whole line unless it is all of the file. */
  public record Sample(String text, boolean isWhole) {}

  /** Something that reads from this text. */
  public interface Pass<T> {
    T run() throws IOException;
  }

  private final TextDecoder decoder;
  private @Nullable Spool spool;
  private @Nullable CodedOutputStream recording;
  private @Nullable CodedInputStream replay;
  private String block = "";
  private int offset;
  private long linesRead;
  private long rowLine = 1;
  private long allowance = MAX_ROW_CHARS;

  public FileText(TextDecoder decoder) throws IOException {
    this.decoder = decoder;
    while (hasMore() && block.charAt(offset) == 0xFEFF) {
      offset++;
    }
  }

  /** What comes next, without consuming it. */
  public Sample sample() throws IOException {
    block = block.substring(offset);
    offset = 0;
    while (block.length() < SAMPLE_CHARS) {
      String more = nextBlock();
      if (more.isEmpty()) {
        return new Sample(block, true);
      }
      block += more;
    }
    int end = Math.max(block.lastIndexOf('\n'), block.lastIndexOf('\r'));
    return new Sample(end < 0 ? block : block.substring(0, end + 1), false);
  }

  /**
   * Runs a scan, however far it reads, and then goes back to where it began. Works once for a text.
   *
   * @param purpose for a {@link Spool}
   */
  public <T> T lookAhead(Pass<T> scan, String purpose) throws IOException {
    Preconditions.checkState(spool == null, "a text can look ahead only once");
    String rest = block.substring(offset);
    long lines = linesRead;
    Spool ahead = new Spool(purpose);
    CodedOutputStream out = CodedOutputStream.newInstance(ahead, SAMPLE_CHARS);
    spool = ahead;
    recording = out;
    T result = scan.run();
    recording = null;
    out.flush();
    replay = CodedInputStream.newInstance(ahead.read(), SAMPLE_CHARS);
    block = rest;
    offset = 0;
    linesRead = lines;
    startRow(lines);
    return result;
  }

  /** Runs a scan that keeps nothing of what it reads, and so does not count against the row. */
  public void unlimited(Pass<?> scan) throws IOException {
    long left = allowance;
    allowance = Long.MAX_VALUE;
    try {
      scan.run();
    } finally {
      allowance = left;
    }
  }

  /** The number of lines that {@link #readLine} has returned. */
  public long linesRead() {
    return linesRead;
  }

  /** Renews the allowance, for a row that starts at about this line. */
  public void startRow(long line) {
    rowLine = line;
    allowance = MAX_ROW_CHARS;
  }

  /** The next line without its LF, CRLF or CR; null at the end. */
  public @Nullable String readLine() throws IOException {
    if (!hasMore()) {
      return null;
    }
    startRow(++linesRead);
    String line = "";
    do {
      int start = offset;
      offset = endOfLine(block, start);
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

  /** Leaves the stream open, which belongs to whoever opened it. */
  @Override
  public void close() throws IOException {
    if (spool != null) {
      spool.close();
    }
  }

  private static int endOfLine(String text, int from) {
    for (int at = from; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c <= '\r' && (c == '\n' || c == '\r')) {
        return at;
      }
    }
    return text.length();
  }

  private String nextBlock() throws IOException {
    if (replay != null && !replay.isAtEnd()) {
      replay.resetSizeCounter();
      return replay.readString();
    }
    replay = null;
    String next = decoder.next();
    if (recording != null && !next.isEmpty()) {
      recording.writeStringNoTag(next);
    }
    return next;
  }

  private boolean hasMore() throws IOException {
    if (offset == block.length()) {
      block = nextBlock();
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
