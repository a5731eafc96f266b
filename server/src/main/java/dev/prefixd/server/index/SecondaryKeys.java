package dev.prefixd.server.index;

import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Trie;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The keys, besides its primary one, under which one entry is found: by tag, by alias and by infix.
 * Each points to the entry, and lives in the same layer, so it is current just while the entry is.
 */
final class SecondaryKeys {
  private static final SecondaryKeys NONE =
      new SecondaryKeys(Leaf.NO_VALUE, List.of(), List.of(), 0);

  /** Past this many tags times texts, an entry's texts go to {@link Scope#overflow}. */
  private static final int MAX_TAGGED_TEXTS = 1024;

  private static final byte TEXT_END = 2;

  /** A number is written in the byte values from here up, which leaves out {@link Trie#END}. */
  private static final int ZERO_DIGIT = 2;

  private static final int RADIX = 256 - ZERO_DIGIT;

  /** Takes keys, which are its to keep. The same key may come twice. */
  interface Sink<E extends Exception> {
    void accept(byte[] key) throws E;
  }

  private final byte[] primaryKey;
  private final List<String> tags;

  /** The term, then the aliases. */
  private final List<MatchableText> texts;

  /** The places in those texts where a match may begin, but for the start of the term. */
  private final int starts;

  private SecondaryKeys(
      byte[] primaryKey, List<String> tags, List<MatchableText> texts, int starts) {
    this.primaryKey = primaryKey;
    this.tags = tags;
    this.texts = texts;
    this.starts = starts;
  }

  /** False if an entry with this value surely has none, which spares decoding it. */
  static boolean mayExist(byte[] value, IndexOptions options) {
    // A value starts with the number of tags and, if that is zero, the number of aliases.
    return options.infix() != Infix.NONE || (value.length > 0 && (value[0] | value[1]) != 0);
  }

  static SecondaryKeys of(Leaf leaf, IndexOptions options) {
    byte[] value = leaf.value();
    if (value == null || !mayExist(value, options)) {
      return NONE;
    }
    Entry entry = EntryCodec.decode(leaf);
    List<MatchableText> texts = new ArrayList<>();
    texts.add(new MatchableText(entry.term(), options));
    entry.aliases().forEach(alias -> texts.add(new MatchableText(alias, options)));
    int starts = entry.aliases().size();
    for (MatchableText text : texts) {
      starts += text.infixStarts.length;
    }
    return new SecondaryKeys(leaf.key(), entry.tags(), texts, starts);
  }

  long count() {
    return tags.size() + (long) starts * filings();
  }

  /** About how many bytes the keys have that no cut bounds: primary keys, aliases and tags. */
  long bulk() {
    long bytes = (long) tags.size() * primaryKey.length;
    for (int i = 1; i < texts.size(); i++) {
      bytes += (long) texts.get(i).end() * filings();
    }
    for (String tag : tags) {
      bytes += (long) tag.length() * (overflows() ? 1 : 1 + starts);
    }
    return bytes;
  }

  /**
   * Generates the keys.
   *
   * @param number sets them apart from the keys of the layer's other entries
   */
  <E extends Exception> void forEach(long number, Sink<E> sink) throws E {
    for (String tag : tags) {
      sink.accept(Scope.concat(Scope.TERM.under(tag), primaryKey));
    }
    if (starts == 0) {
      return;
    }
    byte[] ending = ending(number);
    file(Scope.ALIAS.under(Scope.UNTAGGED), Scope.INFIX.under(Scope.UNTAGGED), ending, sink);
    if (overflows()) {
      file(Scope.ALIAS.overflow(), Scope.INFIX.overflow(), ending, sink);
      return;
    }
    for (String tag : tags) {
      file(Scope.ALIAS.under(tag), Scope.INFIX.under(tag), ending, sink);
    }
  }

  private int filings() {
    return 1 + (overflows() ? 1 : tags.size());
  }

  private boolean overflows() {
    return (long) starts * tags.size() > MAX_TAGGED_TEXTS;
  }

  private <E extends Exception> void file(
      byte[] aliasScope, byte[] infixScope, byte[] ending, Sink<E> sink) throws E {
    for (int i = 0; i < texts.size(); i++) {
      MatchableText text = texts.get(i);
      if (i > 0) {
        sink.accept(key(aliasScope, text, 0, text.end(), ending));
      }
      for (int start : text.infixStarts) {
        // Whole suffixes would cost the square of a text's length.
        int end = Math.min(text.end(), start + KeyText.CUT_AFTER);
        while (end < text.end() && KeyText.continues(text.bytes[end])) {
          end++;
        }
        sink.accept(key(infixScope, text, start, end, ending));
      }
    }
  }

  private static byte[] key(byte[] scope, MatchableText text, int from, int to, byte[] ending) {
    int textEnd = scope.length + to - from;
    byte[] key = Arrays.copyOf(scope, textEnd + 1 + ending.length);
    System.arraycopy(text.bytes, from, key, scope.length, to - from);
    key[textEnd] = to < text.end() ? KeyText.CUT : TEXT_END;
    System.arraycopy(ending, 0, key, textEnd + 1, ending.length);
    return key;
  }

  private static byte[] ending(long number) {
    int digits = 1;
    for (long rest = number; rest >= RADIX; rest /= RADIX) {
      digits++;
    }
    byte[] ending = new byte[digits + 1];
    ending[digits] = Trie.END;
    for (long rest = number; digits > 0; rest /= RADIX) {
      ending[--digits] = (byte) (ZERO_DIGIT + rest % RADIX);
    }
    return ending;
  }
}
