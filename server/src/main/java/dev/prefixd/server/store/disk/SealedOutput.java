package dev.prefixd.server.store.disk;

import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.CRC32C;

/** Writes what {@link SealedFile} reads. It does not close the stream beneath. */
public final class SealedOutput extends OutputStream {
  private final OutputStream out;
  private final CRC32C crc = new CRC32C();

  public SealedOutput(FileKind kind, int format, OutputStream out) throws IOException {
    this.out = out;
    out.write(kind.header(format));
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b});
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    out.write(bytes, offset, length);
    crc.update(bytes, offset, length);
  }

  /** Ends the file, and returns the checksum of its body. */
  public int seal() throws IOException {
    int checksum = (int) crc.getValue();
    out.write(Binary.buffer(Integer.BYTES).putInt(checksum).array());
    return checksum;
  }
}
