package dev.prefixd.server.index;

import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.Matcher;
import dev.prefixd.server.query.Meter;
import dev.prefixd.server.text.Folding;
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
  @Nullable Suggestion locate(Entry entry, byte[] primaryKey) {
    // The primary key starts with the term's key text, so most matches need no folding.
    int textEnd = KeyText.end(primaryKey, 0);
    int end = matcher.matchEnd(primaryKey, 0, textEnd);
    if (end >= 0 && isSpelledAsKey(primaryKey, textEnd, end)) {
      return new Suggestion(entry, edits, "", 0, KeyText.codePoints(primaryKey, 0, end));
    }
    Suggestion found = span(entry, "", primaryKey, 0, end);
    if (found == null && infix) {
      found = inside(entry, "", new MatchableText(entry.term(), options));
    }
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
    return span(entry, alias, text, start, matcher.matchEnd(text, start, end));
  }

  /** Whether positions in the key are those in the term, and no mark follows the match. */
  private boolean isSpelledAsKey(byte[] primaryKey, int textEnd, int matchEnd) {
    return options.matching() == Matching.EXACT
        || (PrimaryKeys.spellsTerm(primaryKey, textEnd)
            && KeyText.isAsciiOrEnd(primaryKey[matchEnd]));
  }

  private @Nullable Suggestion span(
      Entry entry, String alias, byte[] text, int start, int matchEnd) {
    if (matchEnd < 0) {
      return null;
    }
    Folding folding = options.folding();
    String source = alias.isEmpty() ? entry.term() : alias;
    int keyStart = KeyText.codePoints(text, 0, start);
    int keyEnd = keyStart + KeyText.codePoints(text, start, matchEnd);
    int from = folding.sourceStart(source, keyStart);
    int to = keyEnd == keyStart ? from : folding.sourceEnd(source, keyEnd);
    return new Suggestion(entry, edits, alias, from, to);
  }
}
