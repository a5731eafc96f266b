package dev.prefixd.server.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import org.jspecify.annotations.Nullable;

/** The evidence that bytes give of their encoding. No method moves the buffer it is given. */
final class Encodings {
  private Encodings() {}

  /** The encoding that a byte-order mark names. */
  static @Nullable Charset marked(ByteBuffer start) {
    String mark = ISO_8859_1.decode(start.slice(0, Math.min(4, start.limit()))).toString();
    if (mark.startsWith("\357\273\277")) {
      return UTF_8;
    } else if (mark.equals("\377\376\0\0")) {
      return Charset.forName("UTF-32LE");
    } else if (mark.equals("\0\0\376\377")) {
      return Charset.forName("UTF-32BE");
    } else if (mark.startsWith("\377\376")) {
      return UTF_16LE;
    }
    return mark.startsWith("\376\377") ? UTF_16BE : null;
  }

  /** UTF-16 that has no mark, or null if there is no zero byte to suggest it. */
  static @Nullable Charset wide(ByteBuffer start) throws IOException {
    int[] zeros = new int[2];
    int[] lineEnds = new int[2];
    boolean nul = false;
    for (int i = 0; i < start.limit(); i++) {
      if (start.get(i) == 0) {
        int partner = (i ^ 1) < start.limit() ? start.get(i ^ 1) : 0;
        zeros[i & 1]++;
        lineEnds[i & 1] += partner == '\n' || partner == '\r' ? 1 : 0;
        nul |= partner == 0;
      }
    }
    if (zeros[0] + zeros[1] == 0) {
      return null;
    }
    int high = zeros[1] > zeros[0] ? 1 : 0;
    boolean mostlyAscii = zeros[high] * 4 > start.limit();
    boolean wideLines = lineEnds[high] > 1 && lineEnds[1 - high] == 0;
    if (!nul && (mostlyAscii || wideLines)) {
      return high == 1 ? UTF_16LE : UTF_16BE;
    }
    throw new IOException(
        "it has zero bytes, so it seems not to be text; if it is, pass --encoding");
  }

  /** Whether more of what is past ASCII is well-formed UTF-8 than is not. */
  static boolean isMostlyUtf8(ByteBuffer window, boolean isLast) {
    ByteBuffer bytes = window.duplicate();
    CharBuffer chars = CharBuffer.allocate(bytes.remaining());
    CharsetDecoder decoder = UTF_8.newDecoder();
    int malformed = 0;
    CoderResult result = decoder.decode(bytes, chars, isLast);
    while (result.isError()) {
      malformed++;
      bytes.position(bytes.position() + result.length());
      result = decoder.decode(bytes, chars, isLast);
    }
    return chars.flip().chars().filter(c -> c >= 0x80).count() >= malformed;
  }
}
