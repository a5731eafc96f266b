package dev.prefixd.server.rpc.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.server.Fuzzer;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.RejectedException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Public, for the fuzzer. */
public class CursorsTest {
  @Test
  void formatOneNeverChanges() {
    String cursor = "AQAHWsO8cmljaGNoxO1eMg";

    assertThat(Cursors.encode(new EntryKey("Zürich", "ch"))).isEqualTo(cursor);
    assertThat(Cursors.decode(cursor)).isEqualTo(new EntryKey("Zürich", "ch"));
  }

  @Test
  void anyValidKeyComesBack() {
    for (String term : List.of("a", "\0", "\ufffd", "😀".repeat(1024))) {
      for (String id : List.of("", "\0", "é".repeat(128))) {
        EntryKey key = new EntryKey(term, id);
        assertThat(Cursors.decode(Cursors.encode(key))).isEqualTo(key);
      }
    }
  }

  @Test
  void anyCutOrChangedCharacterIsRefused() {
    String cursor = Cursors.encode(new EntryKey("Paris", "fr"));
    for (int i = 0; i < cursor.length(); i++) {
      assertRefused(cursor.substring(0, i), "cursor is malformed");
      for (char c = ' '; c < 127; c++) {
        if (c != cursor.charAt(i)) {
          assertRefused(
              cursor.substring(0, i) + c + cursor.substring(i + 1), "cursor is malformed");
        }
      }
    }
  }

  @Test
  void aLaterFormatIsNamed() {
    assertRefused(seal(new byte[] {2, 0, 1, 'a'}), "cursor has format 2");
  }

  @Test
  void survivesFuzzing(@TempDir Path dir) throws Exception {
    byte[] body = {1, 0, 1, 'a', 'b'};
    Fuzzer.run(CursorsTest.class, dir, 20_000, List.of(body, seal(body).getBytes(UTF_8)));
  }

  /** Tries the bytes as text, and behind a valid checksum, which no fuzzer would find alone. */
  public static void fuzzerTestOneInput(byte[] data) {
    for (String cursor : List.of(new String(data, UTF_8), seal(data))) {
      EntryKey key;
      try {
        key = Cursors.decode(cursor);
      } catch (RejectedException e) {
        if (e.reason() != RejectedException.Reason.INVALID_ARGUMENT) {
          throw e;
        }
        continue;
      }
      if (!Cursors.encode(Protos.key(key.term(), key.id())).equals(cursor)) {
        throw new AssertionError("accepted a cursor that it would not give: " + cursor);
      }
    }
  }

  private static String seal(byte[] body) {
    CRC32C crc = new CRC32C();
    crc.update(body);
    byte[] sealed =
        ByteBuffer.allocate(body.length + 4).put(body).putInt((int) crc.getValue()).array();
    return Base64.getUrlEncoder().withoutPadding().encodeToString(sealed);
  }

  private static void assertRefused(String cursor, String message) {
    assertThatThrownBy(() -> Cursors.decode(cursor))
        .isInstanceOf(RejectedException.class)
        .hasMessageContaining(message);
  }
}
