package dev.prefixd.server.files.input;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that are written once and then read back, because a pipe cannot be read twice. The first
 * megabyte stays in memory. Past that they move to a temporary file, which a killed process does
 * not leave behind.
 */
public final class Spool extends OutputStream {
  private static final int MEMORY_BYTES = 1 << 20;

  private final String purpose;
  private final ByteArrayOutputStream memory = new ByteArrayOutputStream();
  private OutputStream target = memory;
  private @Nullable FileChannel file;

  /** The purpose completes the sentence "cannot write a temporary file to ...". */
  public Spool(String purpose) {
    this.purpose = purpose;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      if (file == null && memory.size() + length > MEMORY_BYTES) {
        Path path = Files.createTempFile("prefixd", null);
        file = FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE);
        target = Channels.newOutputStream(file);
        memory.writeTo(target);
      }
      target.write(bytes, offset, length);
    } catch (IOException e) {
      throw new IOException(
          "cannot write a temporary file (%s) to %s".formatted(e.getMessage(), purpose), e);
    }
  }

  /** Reads from the start. Nothing may be written afterwards. */
  public InputStream read() throws IOException {
    return file == null
        ? new ByteArrayInputStream(memory.toByteArray())
        : Channels.newInputStream(file.position(0));
  }

  @Override
  public void close() throws IOException {
    target.close();
  }
}
