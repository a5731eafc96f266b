package dev.prefixd.server.index.segment;

import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Descent;
import dev.prefixd.server.trie.Trie;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The words of a relevance index, in a trie whose weights say how many live entries have each. So
 * how rare a word is does not depend on the segments, and the best weight under a prefix is that of
 * its commonest completion.
 */
public final class Vocabulary {
  private static final AtomicLong VERSIONS = new AtomicLong();

  static final Vocabulary EMPTY = new Vocabulary(new Trie(Bytes.EMPTY, Trie.Root.EMPTY, null));

  private final Trie trie;
  private final long version = VERSIONS.incrementAndGet();

  Vocabulary(Trie trie) {
    this.trie = trie;
  }

  public Trie trie() {
    return trie;
  }

  /** Differs between any two vocabularies. A cache that keeps this keeps no trie alive. */
  public long version() {
    return version;
  }

  /** How many entries have a word, or with {@code start} the commonest word that starts so. */
  public long count(String word, boolean start) {
    byte[] text = KeyText.encode(word, 0);
    Descent descent = new Descent(trie);
    if (!descent.follow(text, 0, text.length)) {
      return 0;
    }
    return (long) Math.max(0, start ? descent.weight() : descent.weightOfKeyEndingHere());
  }
}
