package dev.prefixd.server.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.util.Base64;

/** A payload from its two spellings: text, or Base64 for bytes that are not text. */
final class Payloads {
  private Payloads() {}

  static ByteString of(String text, String base64, Rows rows) throws BadRow {
    if (base64.isEmpty()) {
      if (!text.isEmpty() && !UTF_8.newEncoder().canEncode(text)) {
        throw bad(rows, Field.PAYLOAD, text, "has half of a surrogate pair");
      }
      return text.isEmpty() ? ByteString.EMPTY : ByteString.copyFromUtf8(text);
    }
    if (!text.isEmpty()) {
      throw bad(rows, Field.PAYLOAD_BASE64, base64, "is the row's second payload");
    }
    try {
      return ByteString.copyFrom(Base64.getDecoder().decode(base64));
    } catch (IllegalArgumentException e) {
      throw bad(rows, Field.PAYLOAD_BASE64, base64, "is not Base64");
    }
  }

  private static BadRow bad(Rows rows, Field field, String value, String problem) {
    return new BadRow(rows.position(), rows.columns().nameOf(field), value, problem);
  }
}
