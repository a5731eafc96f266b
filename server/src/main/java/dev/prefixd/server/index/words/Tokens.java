package dev.prefixd.server.index.words;

import dev.prefixd.server.model.Entry;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.WordText;
import java.util.function.Consumer;

/**
 * What a segment has a list for. A token is one of five kinds, and then a text in {@link KeyText}.
 */
final class Tokens {
  /** A word of the term or of an alias. */
  static final byte WORD = 2;

  /** A part of a word that has several, or a part with its umlauts spelled in two letters. */
  static final byte PART = 3;

  static final byte TAG = 4;

  /**
   * A short word or part, and the first letter of the next. Nearly any typed word starts with some
   * common short one, and this tells at once whether the text goes on as the typed word does.
   */
  static final byte JOINT = 5;

  /** Marks the {@link Repeats}. */
  static final byte REPEAT = 6;

  /** In code points. */
  static final int LONGEST_BEFORE_JOINT = 3;

  private Tokens() {}

  /** An entry's tokens, each as its kind's character and its text. One may come twice. */
  static void forEach(Entry entry, Consumer<String> sink) {
    forEachIn(entry.term(), sink);
    entry.aliases().forEach(alias -> forEachIn(alias, sink));
    entry.tags().forEach(tag -> sink.accept((char) TAG + tag));
  }

  /** A token as {@link #forEach} gives it, as bytes with so many spare ones after them. */
  static byte[] encode(String token, int spare) {
    byte[] bytes = KeyText.encode(token, spare);
    bytes[0] = (byte) token.charAt(0);
    return bytes;
  }

  private static void forEachIn(String source, Consumer<String> sink) {
    WordText text = new WordText(source);
    int wordStart = 0;
    int partStart = 0;
    boolean umlaut = false;
    for (int at = 1; at <= text.length(); at++) {
      umlaut |= text.secondLetterAt(at - 1) != 0;
      boolean endsWord = at == text.length() || text.codePointAt(at) == ' ';
      if (!endsWord && !text.startsPart(at)) {
        continue;
      }
      if (!endsWord || partStart > wordStart) {
        sink.accept(spell(PART, text, partStart, at, false));
      }
      if (umlaut) {
        sink.accept(spell(PART, text, partStart, at, true));
      }
      int next = endsWord ? at + 1 : at;
      if (next < text.length()) {
        addJoint(spell(JOINT, text, partStart, at, false), text.codePointAt(next), sink);
      }
      if (next < text.length() && umlaut) {
        addJoint(spell(JOINT, text, partStart, at, true), text.codePointAt(next), sink);
      }
      if (endsWord) {
        sink.accept(spell(WORD, text, wordStart, at, false));
        wordStart = ++at;
      }
      partStart = at;
      umlaut = false;
    }
  }

  private static void addJoint(String part, int nextLetter, Consumer<String> sink) {
    if (part.codePointCount(1, part.length()) <= LONGEST_BEFORE_JOINT) {
      sink.accept(part + Character.toString(nextLetter));
    }
  }

  private static String spell(byte kind, WordText text, int from, int to, boolean inTwo) {
    StringBuilder token = new StringBuilder(1 + to - from).append((char) kind);
    for (int at = from; at < to; at++) {
      token.appendCodePoint(text.codePointAt(at));
      if (inTwo && text.secondLetterAt(at) != 0) {
        token.appendCodePoint(text.secondLetterAt(at));
      }
    }
    return token.toString();
  }
}
