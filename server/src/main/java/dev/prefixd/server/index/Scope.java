package dev.prefixd.server.index;

import dev.prefixd.server.query.KeyText;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The parts of a layer's secondary trie. A secondary key starts with the kind of text that it holds
 * and the tag that it is filed under, so a filter is a walk from a lower node and nothing more.
 */
enum Scope {
  /** Followed by the whole primary key, and so in entry order. Only ever under a tag. */
  TERM(2),
  /** Followed by an alias's key text. */
  ALIAS(3),
  /** Followed by a key text from a later word or character on, cut if it is long. */
  INFIX(4);

  /** Where every entry is filed, whatever its tags. No tag is empty. */
  static final String UNTAGGED = "";

  private static final byte TAG_END = 2;
  private static final byte OVERFLOW = 3;

  private final byte code;

  @SuppressWarnings("ImmutableEnumChecker") // Scopes are never modified.
  private final byte[] untagged;

  Scope(int code) {
    this.code = (byte) code;
    this.untagged = new byte[] {this.code, TAG_END};
  }

  byte[] under(String tag) {
    if (tag.isEmpty()) {
      return untagged;
    }
    byte[] scope = KeyText.encode(tag, 2);
    System.arraycopy(scope, 0, scope, 1, scope.length - 2);
    scope[0] = code;
    scope[scope.length - 1] = TAG_END;
    return scope;
  }

  /** Where an entry is filed in place of its tags if it has too many texts to repeat under each. */
  byte[] overflow() {
    return new byte[] {code, OVERFLOW};
  }

  /**
   * The scopes of this kind that hold the texts of the entries with one of some tags, or of all.
   */
  void forEachLeadingTo(List<String> tags, BiConsumer<Scope, byte[]> action) {
    for (String tag : tags) {
      action.accept(this, under(tag));
    }
    action.accept(this, tags.isEmpty() ? untagged : overflow());
  }

  static byte[] concat(byte[] scope, byte[] rest) {
    byte[] key = Arrays.copyOf(scope, scope.length + rest.length);
    System.arraycopy(rest, 0, key, scope.length, rest.length);
    return key;
  }
}
