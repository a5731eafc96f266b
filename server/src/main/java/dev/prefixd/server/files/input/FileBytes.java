package dev.prefixd.server.files.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.io.CountingInputStream;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** A file's bytes, unzipped if need be. */
public final class FileBytes {
  private static final int BUFFER = 1 << 16;
  private static final String GZIP = "\037\213";
  private static final String ZIP = "PK\3\4";

  private final CountingInputStream raw;
  private final InputStream content;
  private final boolean gzipped;
  private final boolean zip;

  public FileBytes(InputStream in) throws IOException {
    raw = new CountingInputStream(in);
    InputStream stored = new BufferedInputStream(new NeverIdle(raw), BUFFER);
    gzipped = start(stored).startsWith(GZIP);
    try {
      content = gzipped ? new BufferedInputStream(new GZIPInputStream(stored, BUFFER)) : stored;
      String start = start(content);
      zip = start.startsWith(ZIP);
      OtherForms.refuseBytes(start);
    } catch (EOFException | ZipException e) {
      throw damaged(e);
    }
  }

  /** Reads {@code length} bytes, or fewer at the end. */
  int read(byte[] into, int offset, int length) throws IOException {
    try {
      return content.readNBytes(into, offset, length);
    } catch (EOFException | ZipException e) {
      throw damaged(e);
    }
  }

  public void transferTo(OutputStream out) throws IOException {
    content.transferTo(out);
  }

  /** Whether this is a zip archive, as a workbook is. */
  public boolean isZip() {
    return zip;
  }

  public boolean isGzipped() {
    return gzipped;
  }

  /** Counted before unzipping, so that it compares with the file's size. */
  public long bytesRead() {
    return raw.getCount();
  }

  private static String start(InputStream in) throws IOException {
    in.mark(16);
    String start = new String(in.readNBytes(16), ISO_8859_1);
    in.reset();
    return start;
  }

  private static IOException damaged(IOException cause) {
    return new IOException("the gzip data is cut short or damaged", cause);
  }

  /**
   * GZIPInputStream looks for another member only if bytes are available, so a slow pipe would end
   * it early without a word. This makes it read on, which finds the true end.
   */
  private static final class NeverIdle extends FilterInputStream {
    NeverIdle(InputStream in) {
      super(in);
    }

    @Override
    public int available() {
      return 1;
    }
  }
}
