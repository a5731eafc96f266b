package dev.prefixd.server.files;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a file, and never replaces a byte it cannot read. A file that says nothing of its
 * encoding is ASCII until a byte proves otherwise, however late that comes.
 */
final class Decoder {
  private static final int BLOCK = 1 << 16;

  private final Source source;
  private final ByteBuffer bytes = ByteBuffer.allocate(BLOCK).flip();
  private final CharBuffer chars = CharBuffer.allocate(BLOCK);
  private CharsetDecoder decoder;
  private boolean decided;
  private boolean sourceEnded;
  private @Nullable WesternText guess;
  private long line = 1;
  private char previous;

  Decoder(Source source, @Nullable Charset stated) throws IOException {
    this.source = source;
    refill();
    Charset known = Encodings.marked(bytes);
    if (known == null) {
      known = stated != null ? stated : Encodings.wide(bytes);
    }
    decided = known != null;
    decoder = (known != null ? known : US_ASCII).newDecoder();
  }

  /** The next stretch of text; empty at the end. */
  String next() throws IOException {
    chars.clear();
    refill();
    CoderResult result = decoder.decode(bytes, chars, sourceEnded);
    if (result.isError() && !decided) {
      decide();
      result = decoder.decode(bytes, chars, sourceEnded);
    }
    String text = chars.flip().toString();
    countLines(text);
    if (result.isError()) {
      throw new IOException(
          "line %d: the byte 0x%02X is not %s; name the file's encoding with --encoding"
              .formatted(line, bytes.get(bytes.position()), encoding()));
    }
    if (guess != null) {
      guess.check(text);
      if (text.isEmpty()) {
        guess.checkWhole();
      }
    }
    return text;
  }

  String encoding() {
    return decided ? decoder.charset().name() : UTF_8.name();
  }

  List<String> notes() {
    return guess == null ? List.of() : List.of(guess.note());
  }

  private void decide() throws IOException {
    refill();
    decided = true;
    if (Encodings.isMostlyUtf8(bytes, sourceEnded)) {
      decoder = UTF_8.newDecoder();
    } else {
      decoder = WesternText.CHARSET.newDecoder();
      guess = new WesternText();
    }
  }

  private void refill() throws IOException {
    if (!sourceEnded) {
      bytes.compact();
      int read = source.read(bytes.array(), bytes.position(), bytes.remaining());
      sourceEnded = read < bytes.remaining();
      bytes.position(bytes.position() + read).flip();
    }
  }

  private void countLines(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '\r' || (c == '\n' && previous != '\r')) {
        line++;
      }
      previous = c;
    }
  }
}
