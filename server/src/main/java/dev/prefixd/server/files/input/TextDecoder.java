package dev.prefixd.server.files.input;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a file, and never replaces a byte it cannot read. Unless a mark or the user names the
 * encoding, zero bytes mean UTF-16, and the first byte past ASCII starts UTF-8 or Windows-1252.
 */
public final class TextDecoder {
  private static final int BLOCK = 1 << 16;
  private static final List<String> MARKED =
      List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE");

  private final FileBytes source;
  private final ByteBuffer bytes = ByteBuffer.allocate(BLOCK).flip();
  private final CharBuffer chars = CharBuffer.allocate(BLOCK);
  private CharsetDecoder decoder;
  private boolean decided;
  private boolean sourceEnded;
  private @Nullable WesternText guess;
  private long line = 1;
  private char previous;

  public TextDecoder(FileBytes source, @Nullable Charset stated) throws IOException {
    this.source = source;
    refill();
    Charset known =
        MARKED.stream().map(Charset::forName).filter(this::hasMark).findFirst().orElse(stated);
    known = known != null ? known : wide();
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
    }
    return text;
  }

  public String encoding() {
    return decided ? decoder.charset().name() : UTF_8.name();
  }

  public List<String> notes() {
    return guess == null ? List.of() : List.of(guess.note());
  }

  private void countLines(String text) {
    for (int at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) {
      line++;
    }
    for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      line += (at == 0 ? previous : text.charAt(at - 1)) == '\r' ? 0 : 1;
    }
    previous = text.isEmpty() ? previous : text.charAt(text.length() - 1);
  }

  private boolean hasMark(Charset charset) {
    ByteBuffer mark = charset.encode("\uFEFF");
    return bytes.slice(0, Math.min(mark.limit(), bytes.limit())).equals(mark);
  }

  /** UTF-16 in the byte order that gives more ASCII, or null if there is no zero byte. */
  private @Nullable Charset wide() throws IOException {
    if (US_ASCII.decode(bytes.duplicate()).chars().noneMatch(c -> c == 0)) {
      return null;
    }
    String little = UTF_16LE.decode(bytes.duplicate()).toString();
    String big = UTF_16BE.decode(bytes.duplicate()).toString();
    boolean isLittle = pastAscii(little) < pastAscii(big);
    String text = isLittle ? little : big;
    long lineEnds = text.chars().filter(c -> c == '\n' || c == '\r').count();
    if (text.indexOf(0) < 0 && (pastAscii(text) * 2 < text.length() || lineEnds > 1)) {
      return isLittle ? UTF_16LE : UTF_16BE;
    }
    throw new IOException(
        "it has zero bytes, so it seems not to be text; if it is, pass --encoding");
  }

  private void decide() throws IOException {
    refill();
    decided = true;
    CharBuffer wellFormed =
        UTF_8.newDecoder().onMalformedInput(CodingErrorAction.IGNORE).decode(bytes.duplicate());
    int malformed = UTF_8.decode(bytes.duplicate()).length() - wellFormed.length();
    guess = pastAscii(wellFormed) >= malformed ? null : new WesternText();
    decoder = (guess == null ? UTF_8 : WesternText.CHARSET).newDecoder();
  }

  static long pastAscii(CharSequence text) {
    return text.chars().filter(c -> c >= 0x80).count();
  }

  private void refill() throws IOException {
    if (!sourceEnded) {
      bytes.compact();
      int read = source.read(bytes.array(), bytes.position(), bytes.remaining());
      sourceEnded = read < bytes.remaining();
      bytes.position(bytes.position() + read).flip();
    }
  }
}
