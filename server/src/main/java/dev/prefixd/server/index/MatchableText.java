package dev.prefixd.server.index;

import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.Words;
import dev.prefixd.server.trie.Trie;

/** A term or alias as matchers read it, with the places after its start where a match may begin. */
final class MatchableText {
  private static final int[] NOWHERE = {};

  /** The key text in {@link KeyText}, and a byte that ends it. */
  final byte[] bytes;

  final int[] infixStarts;

  MatchableText(String source, IndexOptions options) {
    String key = options.folding().key(source);
    bytes = KeyText.encode(key, 1);
    bytes[end()] = Trie.END;
    infixStarts =
        switch (options.infix()) {
          case NONE -> NOWHERE;
          case WORDS -> wordStarts(key);
          case SUBSTRINGS -> characterStarts();
        };
  }

  int end() {
    return bytes.length - 1;
  }

  private int[] wordStarts(String key) {
    int[] chars = Words.starts(key);
    int[] starts = new int[chars.length];
    for (int word = 0, inKey = 0, at = 0; word < chars.length; word++) {
      while (inKey < chars[word]) {
        inKey += Character.charCount(key.codePointAt(inKey));
        at += KeyText.width(bytes[at]);
      }
      starts[word] = at;
    }
    return starts;
  }

  private int[] characterStarts() {
    int[] starts = new int[Math.max(0, KeyText.codePoints(bytes, 0, end()) - 1)];
    for (int i = 0, at = 0; i < starts.length; i++) {
      at += KeyText.width(bytes[at]);
      starts[i] = at;
    }
    return starts;
  }
}
