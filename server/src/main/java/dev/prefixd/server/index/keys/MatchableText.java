package dev.prefixd.server.index.keys;

import dev.prefixd.server.model.Infix;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Trie;

/** A term or alias as matchers read it, with the places after its start where a match may begin. */
public final class MatchableText {
  /** Starts with the key text in {@link KeyText}, and a byte that ends it. */
  final byte[] bytes;

  final int end;
  final int[] infixStarts;

  MatchableText(byte[] bytes, Infix infix) {
    this.bytes = bytes;
    end = KeyText.end(bytes, 0);
    infixStarts = InfixStarts.all(infix, bytes, end);
  }

  /** The key text of an alias, and a byte that ends it. A primary key starts with its term's. */
  public static byte[] keyText(String source, Folding folding) {
    byte[] text = KeyText.encode(folding.key(source), 1);
    text[text.length - 1] = Trie.END;
    return text;
  }
}
