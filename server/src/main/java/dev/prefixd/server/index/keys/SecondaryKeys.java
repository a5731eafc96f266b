package dev.prefixd.server.index.keys;

import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.trie.Leaf;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The keys, besides its primary one, under which one entry is found. Each has the entry's weight
 * and names the entry by its primary key, so it stays true whatever happens to other entries.
 *
 * <ul>
 *   <li>In the trie of tags: a {@linkplain TagScopes tag scope} and the primary key.
 *   <li>In the trie of texts: {@link #ALIAS} or {@link #INFIX}, a tag scope, the key text from
 *       where a match may start, a byte that ends it, and a {@linkplain References reference}.
 * </ul>
 *
 * <p>A word or relevance index ranks in its segments. It has only a key for each tag, to list and
 * count by, and that has no weight for a click to change.
 */
public final class SecondaryKeys {
  public static final byte ALIAS = 2;
  public static final byte INFIX = 3;

  /** Ends a text whose entry has no value, and so need not be looked up. */
  public static final byte BARE = 2;

  private static final byte WITH_VALUE = 3;

  /** Past this many scopes times texts, an entry's texts go to {@link TagScopes#ANY_TAG}. */
  private static final int MAX_TAGGED_TEXTS = 1024;

  /** Takes puts and deletions, in which a later one of a key overrules an earlier. */
  public interface Sink {
    void add(Leaf leaf) throws IOException;
  }

  private final IndexOptions options;
  private final Sink tags;
  private final Sink texts;

  public SecondaryKeys(IndexOptions options, Sink tags, Sink texts) {
    this.options = options;
    this.tags = tags;
    this.texts = texts;
  }

  /** The start of the keys of one kind of text under one tag scope. */
  public static byte[] scope(byte kind, byte[] tagScope) {
    byte[] scope = new byte[1 + tagScope.length];
    scope[0] = kind;
    System.arraycopy(tagScope, 0, scope, 1, tagScope.length);
    return scope;
  }

  public static byte[] concat(byte[] scope, byte[] rest) {
    byte[] key = Arrays.copyOf(scope, scope.length + rest.length);
    System.arraycopy(rest, 0, key, scope.length, rest.length);
    return key;
  }

  /** Where the reference starts in a key of the trie of texts. */
  static int referenceStart(byte[] key) {
    if (key[0] == References.LONG_TERM) {
      return 0;
    }
    int scopeEnd = 2;
    while (key[scopeEnd] != TagScopes.END) {
      scopeEnd++;
    }
    return KeyText.end(key, scopeEnd + 1) + 1;
  }

  /** False if an entry surely has none, which spares decoding it. */
  public boolean mayExist(double weight, byte[] value) {
    return weight != Leaf.DELETED
        && (options.infix() != Infix.NONE
            || options.identity() == Identity.ID
            || EntryLeaves.hasTagsOrAliases(value));
  }

  /** Adds what changes when an entry does. Either leaf may be a deletion. */
  public void change(Leaf old, Leaf now) throws IOException {
    if (options.identity() == Identity.ID && old.isDeletion() != now.isDeletion()) {
      byte[] idKey = Identities.idKey(now.key());
      tags.add(now.isDeletion() ? Leaf.deletion(idKey) : new Leaf(idKey, 0, Leaf.NO_VALUE));
    }
    if (options.matching().byWords()) {
      changeTags(old, now);
      return;
    }
    // With the same value an entry has the same keys, and the puts overrule them all.
    boolean sameKeys = !now.isDeletion() && Arrays.equals(old.value(), now.value());
    if (!sameKeys && mayExist(old.weight(), old.value())) {
      add(old, Leaf.DELETED);
    }
    if (mayExist(now.weight(), now.value())) {
      add(now, now.weight());
    }
  }

  private void changeTags(Leaf old, Leaf now) throws IOException {
    if (Arrays.equals(old.value(), now.value())) {
      return;
    }
    List<String> before = EntryLeaves.tags(old.value());
    List<String> after = EntryLeaves.tags(now.value());
    for (String tag : before) {
      if (!after.contains(tag)) {
        tags.add(Leaf.deletion(concat(TagScopes.of(tag), now.key())));
      }
    }
    for (String tag : after) {
      if (!before.contains(tag)) {
        tags.add(new Leaf(concat(TagScopes.of(tag), now.key()), 0, Leaf.NO_VALUE));
      }
    }
  }

  private void add(Leaf leaf, double weight) throws IOException {
    Entry entry = EntryLeaves.decode(leaf);
    List<byte[]> tagScopes = TagScopes.of(entry.tags());
    for (byte[] scope : tagScopes) {
      tags.add(new Leaf(concat(scope, leaf.key()), weight, Leaf.NO_VALUE));
    }

    List<MatchableText> matchable = new ArrayList<>();
    matchable.add(new MatchableText(leaf.key(), options.infix()));
    for (String alias : entry.aliases()) {
      matchable.add(
          new MatchableText(MatchableText.keyText(alias, options.folding()), options.infix()));
    }
    long starts = entry.aliases().size();
    for (MatchableText text : matchable) {
      starts += text.infixStarts.length;
    }
    if (starts == 0) {
      return;
    }

    byte[] reference = References.of(leaf.key());
    if (References.isShortened(reference)) {
      Leaf longTerm = References.longTerm(reference, leaf.key());
      texts.add(weight == Leaf.DELETED ? Leaf.deletion(longTerm.key()) : longTerm);
    }
    byte[] ending = concat(new byte[] {leaf.value().length == 0 ? BARE : WITH_VALUE}, reference);
    addTexts(TagScopes.UNTAGGED, matchable, ending, weight);
    boolean tooMany = starts * tagScopes.size() > MAX_TAGGED_TEXTS;
    for (byte[] scope : tooMany ? List.of(TagScopes.ANY_TAG) : tagScopes) {
      addTexts(scope, matchable, ending, weight);
    }
  }

  /** The first of the texts is the term, whose start the other two tries serve. */
  private void addTexts(byte[] tagScope, List<MatchableText> all, byte[] ending, double weight)
      throws IOException {
    byte[] infixScope = scope(INFIX, tagScope);
    for (int i = 0; i < all.size(); i++) {
      MatchableText text = all.get(i);
      if (i > 0) {
        addText(scope(ALIAS, tagScope), text, 0, text.end, ending, weight);
      }
      for (int start : text.infixStarts) {
        // Whole suffixes would cost the square of a text's length.
        int end = Math.min(text.end, start + KeyText.CUT_AFTER);
        while (end < text.end && KeyText.continues(text.bytes[end])) {
          end++;
        }
        addText(infixScope, text, start, end, ending, weight);
      }
    }
  }

  private void addText(
      byte[] scope, MatchableText text, int from, int to, byte[] ending, double weight)
      throws IOException {
    int textEnd = scope.length + to - from;
    byte[] key = Arrays.copyOf(scope, textEnd + ending.length);
    System.arraycopy(text.bytes, from, key, scope.length, to - from);
    System.arraycopy(ending, 0, key, textEnd, ending.length);
    if (to < text.end) {
      key[textEnd] = KeyText.CUT;
    }
    texts.add(new Leaf(key, weight, Leaf.NO_VALUE));
  }
}
