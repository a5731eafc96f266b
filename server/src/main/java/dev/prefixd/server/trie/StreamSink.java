package dev.prefixd.server.trie;

import java.io.IOException;
import java.io.OutputStream;

/** A sink whose bytes go to a stream. Positions count from the first of them. */
public final class StreamSink extends ByteSink {
  private static final int MIN_BUFFER = 1 << 9;
  private static final int MAX_BUFFER = 1 << 18;

  private final OutputStream out;

  public StreamSink(OutputStream out) {
    this.out = out;
  }

  @Override
  void renew(int room) throws IOException {
    flush();
    // The buffer grows with the output, since most outputs are tiny and a few are huge.
    int wanted = Math.max(room, Math.min(MAX_BUFFER, Math.max(MIN_BUFFER, 4 * buffer.length)));
    if (wanted > buffer.length) {
      buffer = new byte[wanted];
    }
  }

  public void flush() throws IOException {
    out.write(buffer, 0, used);
    start += used;
    used = 0;
  }
}
