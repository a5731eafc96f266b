package dev.prefixd.server.index;

import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Trie;

/** A term or alias as matchers read it, with the places after its start where a match may begin. */
final class MatchableText {
  /** The key text in {@link KeyText}, and a byte that ends it. */
  final byte[] bytes;

  final int[] infixStarts;

  MatchableText(String source, IndexOptions options) {
    bytes = keyText(source, options.folding());
    infixStarts = InfixStarts.all(options.infix(), bytes, end());
  }

  /** What {@link #bytes} would be. */
  static byte[] keyText(String source, Folding folding) {
    byte[] text = KeyText.encode(folding.key(source), 1);
    text[text.length - 1] = Trie.END;
    return text;
  }

  int end() {
    return bytes.length - 1;
  }
}
