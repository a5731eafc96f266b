package dev.prefixd.server.index;

import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.Matcher;
import dev.prefixd.server.query.Meter;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Leaf;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Says where an entry matches. Of several places it reports the term before an alias, an earlier
 * alias before a later, and the earliest start, whichever key the walk happened to find it by.
 */
final class MatchLocator {
  private final IndexOptions options;
  private final Matcher matcher;
  private final Infix infix;
  private final int edits;
  private final Meter meter;
  private final byte @Nullable [] literal;
  private final int literalCodePoints;

  /**
   * Takes a matcher that no walk is using.
   *
   * @param infix where inside a text a match may begin
   */
  MatchLocator(IndexOptions options, Matcher matcher, Infix infix, int edits, Meter meter) {
    this.options = options;
    this.matcher = matcher;
    this.infix = infix;
    this.edits = edits;
    this.meter = meter;
    literal = matcher.literal();
    literalCodePoints = literal == null ? 0 : KeyText.codePoints(literal, 0, literal.length);
  }

  /**
   * Adds a suggestion for each of some entries that match.
   *
   * @param fromStart whether all are known to match from the start of their terms
   */
  void locateAll(List<Leaf> leaves, boolean fromStart, List<Suggestion> suggestions) {
    int end = fromStart ? matcher.fixedMatchEnd() : -1;
    for (int i = 0; i < leaves.size(); i++) {
      Leaf leaf = leaves.get(i);
      suggestions.add(
          end < 0
              ? Objects.requireNonNull(locate(leaf))
              : span(EntryCodec.decode(leaf), "", leaf.key(), 0, end));
    }
  }

  /** Null if the entry does not match after all. */
  @Nullable Suggestion locate(Leaf leaf) {
    Entry entry = EntryCodec.decode(leaf);
    // The primary key starts with the term's key text, so only aliases need folding.
    Suggestion found = within(entry, "", leaf.key());
    for (int i = 0; found == null && i < entry.aliases().size(); i++) {
      String alias = entry.aliases().get(i);
      byte[] text = MatchableText.keyText(alias, options.folding());
      meter.spend(text.length);
      found = within(entry, alias, text);
    }
    return found;
  }

  /** The earliest match in the term's or the alias's key text, with which {@code text} starts. */
  private @Nullable Suggestion within(Entry entry, String alias, byte[] text) {
    if (literal != null) {
      int start = isAt(literal, text, 0) ? 0 : laterStart(literal, text);
      return start < 0 ? null : span(entry, alias, text, start, start + literal.length);
    }
    int end = KeyText.end(text, 0);
    int start = 0;
    int matchEnd = matcher.matchEnd(text, 0, end);
    while (matchEnd < 0) {
      if (infix == Infix.NONE || ++start >= end) {
        return null;
      }
      if (InfixStarts.includes(infix, text, start)) {
        meter.spend(1);
        matchEnd = matcher.matchEnd(text, start, end);
      }
    }
    return span(entry, alias, text, start, matchEnd);
  }

  /** Where a literal that is not empty first matches after the start of a text; -1 if nowhere. */
  private int laterStart(byte[] wanted, byte[] text) {
    for (int at = 1; infix != Infix.NONE && !KeyText.endsText(text[at - 1]); at++) {
      if (text[at] == wanted[0]) {
        meter.spend(1);
        if (isAt(wanted, text, at) && InfixStarts.includes(infix, text, at)) {
          return at;
        }
      }
    }
    return -1;
  }

  /** The byte that ends the text is in no literal, so this never reads beyond it. */
  private static boolean isAt(byte[] wanted, byte[] text, int at) {
    for (int i = 0; i < wanted.length; i++) {
      if (text[at + i] != wanted[i]) {
        return false;
      }
    }
    return true;
  }

  private Suggestion span(Entry entry, String alias, byte[] text, int start, int matchEnd) {
    int keyStart = KeyText.codePoints(text, 0, start);
    int keyEnd =
        keyStart
            + (literal == null ? KeyText.codePoints(text, start, matchEnd) : literalCodePoints);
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
