package dev.prefixd.server.index.words;

import dev.prefixd.server.model.Span;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.WordText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the spans of a key that matched into spans of its text. */
final class Highlights {
  private Highlights() {}

  /**
   * The spans in text order. Those that touch become one, and empty ones are left out unless there
   * is no other.
   *
   * @param key starts with the text's key text
   * @param analysed the text's words, if they are at hand
   */
  static List<Span> of(Assignment match, String text, byte[] key, @Nullable WordText analysed) {
    WordText words = analysed != null || keepsPositions(text, key) ? analysed : new WordText(text);
    long[] spans = new long[match.size()];
    for (int word = 0; word < spans.length; word++) {
      int start = match.start(word);
      int end = match.end(word);
      if (words != null) {
        boolean empty = start == end;
        start = words.sourceStart(start);
        end = empty ? start : words.sourceEnd(end);
      }
      spans[word] = (long) start << Integer.SIZE | end;
    }
    if (spans.length == 1) {
      return List.of(new Span(startOf(spans[0]), (int) spans[0]));
    }
    Arrays.sort(spans);
    List<Span> merged = new ArrayList<>(spans.length);
    for (int i = 0; i < spans.length; ) {
      int start = startOf(spans[i]);
      int end = (int) spans[i++];
      for (; i < spans.length && startOf(spans[i]) <= end; i++) {
        end = Math.max(end, (int) spans[i]);
      }
      if (end > start) {
        merged.add(new Span(start, end));
      }
    }
    return merged.isEmpty() ? List.of(new Span(startOf(spans[0]), startOf(spans[0]))) : merged;
  }

  private static int startOf(long span) {
    return (int) (span >>> Integer.SIZE);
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
