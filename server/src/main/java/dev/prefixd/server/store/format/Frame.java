package dev.prefixd.server.store.format;

import dev.prefixd.server.store.disk.Binary;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The header of one group commit in a log file.
 *
 * <p>It begins with the log file's random salt mixed with its own offset. So a reader can find the
 * frames that follow damage, and no payload, not even a copy of this log, can pass for one.
 *
 * @param revision of the first write in the body. Earlier writes with this revision or a later one
 *     are cancelled.
 * @param length of the body, or {@link #SEAL}
 */
record Frame(long revision, int length, int bodyChecksum) {
  static final int BYTES = 28;

  /** Ends a log file: the log goes on in the log file that is named after {@link #revision}. */
  static final int SEAL = -1;

  private static final int CHECKSUM_AT = BYTES - Integer.BYTES;

  static Frame empty(long revision) {
    return new Frame(revision, 0, 0);
  }

  static Frame seal(long revision) {
    return new Frame(revision, SEAL, 0);
  }

  /** Returns null unless {@code bytes} begins with a frame written at this offset. */
  static @Nullable Frame parse(ByteBuffer bytes, long salt, long offset) {
    if (bytes.getLong() != (salt ^ offset)) {
      return null;
    }
    Frame frame = new Frame(bytes.getLong(), bytes.getInt(), bytes.getInt());
    boolean valid = bytes.getInt() == Binary.checksum(bytes.slice(0, CHECKSUM_AT));
    return valid && frame.length >= SEAL ? frame : null;
  }

  int bodyBytes() {
    return Math.max(length, 0);
  }

  /** Fills in the first {@link #BYTES} of {@code bytes}, and returns them all. */
  byte[] writeTo(byte[] bytes, long salt, long offset) {
    ByteBuffer out = Binary.wrap(bytes);
    out.putLong(salt ^ offset).putLong(revision).putInt(length).putInt(bodyChecksum);
    out.putInt(Binary.checksum(bytes, 0, CHECKSUM_AT));
    return bytes;
  }
}
