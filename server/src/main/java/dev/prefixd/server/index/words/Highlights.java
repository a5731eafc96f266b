package dev.prefixd.server.index.words;

import dev.prefixd.server.model.Span;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.WordText;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the spans of a key that matched into spans of its text. */
final class Highlights {
  private Highlights() {}

  /**
   * The spans, {@linkplain Span#joined joined}.
   *
   * @param key starts with the text's key text
   * @param analysed the text's words, if they are at hand
   */
  static List<Span> of(Assignment match, String text, byte[] key, @Nullable WordText analysed) {
    WordText words = analysed != null || keepsPositions(text, key) ? analysed : new WordText(text);
    List<Span> spans = new ArrayList<>(match.size());
    for (int word = 0; word < match.size(); word++) {
      int start = match.start(word);
      int end = match.end(word);
      if (words != null) {
        boolean empty = start == end;
        start = words.sourceStart(start);
        end = empty ? start : words.sourceEnd(end);
      }
      spans.add(new Span(start, end));
    }
    return Span.joined(spans);
  }

  /** Whether the text is ASCII, and each of its characters made the same position of the key. */
  private static boolean keepsPositions(String text, byte[] key) {
    for (int at = 0; at < text.length(); at++) {
      int c = text.charAt(at);
      int keyed = (key[at] & 0xFF) - KeyText.SHIFT;
      boolean isCapital = c >= 'A' && c <= 'Z';
      if (c >= 0x80 || keyed != (isCapital ? c - 'A' + 'a' : c == '-' ? ' ' : c)) {
        return false;
      }
    }
    return true;
  }
}
