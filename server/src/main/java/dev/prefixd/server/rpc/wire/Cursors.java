package dev.prefixd.server.rpc.wire;

import static dev.prefixd.server.model.Limits.MAX_ID_BYTES;
import static dev.prefixd.server.model.Limits.MAX_TERM_BYTES;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.RejectedException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.zip.CRC32C;

/**
 * A search's position, as text. It names the last entry sent and nothing of any server's state, so
 * it is valid everywhere and for ever. Format 1, in URL-safe Base64 without padding:
 *
 * <pre>
 * version (1 byte) | length of term (2) | term | id | CRC-32C of all that (4)
 * </pre>
 *
 * <p>Numbers are big-endian, and text is UTF-8.
 */
public final class Cursors {
  private static final byte VERSION = 1;
  private static final int HEADER_BYTES = 3;
  private static final int CHECKSUM_BYTES = 4;
  private static final int MAX_CHARS = 2 * (MAX_TERM_BYTES + MAX_ID_BYTES);

  private Cursors() {}

  public static String encode(EntryKey key) {
    byte[] term = key.term().getBytes(UTF_8);
    byte[] id = key.id().getBytes(UTF_8);
    byte[] bytes = new byte[HEADER_BYTES + term.length + id.length + CHECKSUM_BYTES];
    ByteBuffer.wrap(bytes)
        .put(VERSION)
        .putShort((short) term.length)
        .put(term)
        .put(id)
        .putInt(checksum(bytes));
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  /**
   * Accepts exactly what {@link #encode} gives for a valid key.
   *
   * @throws RejectedException for anything else
   */
  public static EntryKey decode(String cursor) {
    byte[] bytes = fromBase64(cursor);
    int end = bytes.length - CHECKSUM_BYTES;
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    if (end < HEADER_BYTES || buffer.getInt(end) != checksum(bytes)) {
      throw malformed();
    }
    if (bytes[0] != VERSION) {
      throw Checks.invalid(
          "cursor has format " + Byte.toUnsignedInt(bytes[0]) + ", which this server cannot read");
    }
    int termBytes = Short.toUnsignedInt(buffer.getShort(1));
    int idBytes = end - HEADER_BYTES - termBytes;
    if (termBytes == 0 || termBytes > MAX_TERM_BYTES || idBytes < 0 || idBytes > MAX_ID_BYTES) {
      throw malformed();
    }
    EntryKey key =
        new EntryKey(
            new String(bytes, HEADER_BYTES, termBytes, UTF_8),
            new String(bytes, HEADER_BYTES + termBytes, idBytes, UTF_8));
    // Bad UTF-8, padding and stray Base64 bits all fail to come back the same.
    if (!encode(key).equals(cursor)) {
      throw malformed();
    }
    return key;
  }

  private static byte[] fromBase64(String cursor) {
    if (cursor.length() > MAX_CHARS) {
      throw malformed();
    }
    try {
      return Base64.getUrlDecoder().decode(cursor);
    } catch (IllegalArgumentException e) {
      throw malformed();
    }
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, bytes.length - CHECKSUM_BYTES);
    return (int) crc.getValue();
  }

  private static RejectedException malformed() {
    return Checks.invalid("cursor is malformed; pass one exactly as a SearchResponse gave it");
  }
}
