package dev.prefixd.server.index;

import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.Matcher;
import dev.prefixd.server.query.Meter;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Leaf;
import org.jspecify.annotations.Nullable;

/**
 * Says where an entry matches. Of several places it reports the term before an alias, an earlier
 * alias before a later, and the earliest start, whichever key the walk happened to find it by.
 *
 * @param matcher not in use by a walk
 * @param infix whether a match may begin inside a text
 */
record MatchLocator(IndexOptions options, Matcher matcher, boolean infix, int edits, Meter meter) {

  /** Null if the entry does not match after all. */
  @Nullable Suggestion locate(Leaf leaf) {
    // The primary key starts with the term's key text, so only aliases need folding.
    byte[] key = leaf.key();
    byte[] literal = matcher.literal();
    if (literal != null && startsWith(key, literal)) {
      return inTerm(leaf, literal.length);
    }
    Entry entry = EntryCodec.decode(leaf);
    Suggestion found = within(entry, "", key, KeyText.end(key, 0));
    for (int i = 0; found == null && i < entry.aliases().size(); i++) {
      String alias = entry.aliases().get(i);
      byte[] text = MatchableText.keyText(alias, options.folding());
      meter.spend(text.length);
      found = within(entry, alias, text, text.length - 1);
    }
    return found;
  }

  /** For an entry whose match is the first {@code end} bytes of its primary key. */
  Suggestion inTerm(Leaf leaf, int end) {
    return span(EntryCodec.decode(leaf), "", leaf.key(), 0, end);
  }

  private static boolean startsWith(byte[] key, byte[] literal) {
    for (int i = 0; i < literal.length; i++) {
      if (key[i] != literal[i]) {
        return false;
      }
    }
    return true;
  }

  /** The earliest match in {@code text[0, end)}, which is the term's or the alias's key text. */
  private @Nullable Suggestion within(Entry entry, String alias, byte[] text, int end) {
    int start = 0;
    int matchEnd = matcher.matchEnd(text, 0, end);
    while (matchEnd < 0) {
      start = infix ? matcher.nextCandidate(text, start + 1, end) : end;
      if (start >= end) {
        return null;
      }
      if (InfixStarts.includes(options.infix(), text, start)) {
        meter.spend(1);
        matchEnd = matcher.matchEnd(text, start, end);
      }
    }
    return span(entry, alias, text, start, matchEnd);
  }

  private Suggestion span(Entry entry, String alias, byte[] text, int start, int matchEnd) {
    int keyStart = KeyText.codePoints(text, 0, start);
    int keyEnd = keyStart + KeyText.codePoints(text, start, matchEnd);
    if (options.matching() == Matching.EXACT
        || (alias.isEmpty() && isVerbatim(text, start, matchEnd))) {
      return new Suggestion(entry, edits, alias, keyStart, keyEnd);
    }
    Folding folding = options.folding();
    String source = alias.isEmpty() ? entry.term() : alias;
    int from = folding.sourceStart(source, keyStart);
    int to = keyEnd == keyStart ? from : folding.sourceEnd(source, keyEnd);
    return new Suggestion(entry, edits, alias, from, to);
  }

  /**
   * Positions in a key are those in its term, unless that is spelled otherwise or marks meet them.
   */
  private static boolean isVerbatim(byte[] primaryKey, int start, int end) {
    return (start == 0 || KeyText.isAsciiOrEnd(primaryKey[start]))
        && KeyText.isAsciiOrEnd(primaryKey[end])
        && PrimaryKeys.spellsTerm(primaryKey);
  }
}
