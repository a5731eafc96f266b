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
    // The primary key starts with the term's key text, so most matches need no folding.
    int end = matcher.matchEnd(leaf.key(), 0, KeyText.end(leaf.key(), 0));
    if (end >= 0) {
      return inTerm(leaf, end);
    }
    Entry entry = EntryCodec.decode(leaf);
    Suggestion found = infix ? inside(entry, "", new MatchableText(entry.term(), options)) : null;
    for (int i = 0; found == null && i < entry.aliases().size(); i++) {
      String alias = entry.aliases().get(i);
      MatchableText text = new MatchableText(alias, options);
      meter.spend(text.end());
      found = at(entry, alias, text.bytes, 0, text.end());
      if (found == null && infix) {
        found = inside(entry, alias, text);
      }
    }
    return found;
  }

  /** For an entry whose match is the first {@code end} bytes of its primary key. */
  Suggestion inTerm(Leaf leaf, int end) {
    byte[] key = leaf.key();
    Entry entry = EntryCodec.decode(leaf);
    // Positions in the key are those in the term, unless it is spelled otherwise or a mark follows.
    boolean direct =
        options.matching() == Matching.EXACT
            || (KeyText.isAsciiOrEnd(key[end]) && PrimaryKeys.spellsTerm(key));
    return direct
        ? new Suggestion(entry, edits, "", 0, KeyText.codePoints(key, 0, end))
        : span(entry, "", key, 0, end);
  }

  private @Nullable Suggestion inside(Entry entry, String alias, MatchableText text) {
    for (int start : text.infixStarts) {
      meter.spend(1);
      Suggestion found = at(entry, alias, text.bytes, start, text.end());
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  private @Nullable Suggestion at(Entry entry, String alias, byte[] text, int start, int end) {
    int matchEnd = matcher.matchEnd(text, start, end);
    return matchEnd < 0 ? null : span(entry, alias, text, start, matchEnd);
  }

  private Suggestion span(Entry entry, String alias, byte[] text, int start, int matchEnd) {
    Folding folding = options.folding();
    String source = alias.isEmpty() ? entry.term() : alias;
    int keyStart = KeyText.codePoints(text, 0, start);
    int keyEnd = keyStart + KeyText.codePoints(text, start, matchEnd);
    int from = folding.sourceStart(source, keyStart);
    int to = keyEnd == keyStart ? from : folding.sourceEnd(source, keyEnd);
    return new Suggestion(entry, edits, alias, from, to);
  }
}
