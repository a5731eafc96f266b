package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.InfixStarts;
import dev.prefixd.server.index.keys.MatchableText;
import dev.prefixd.server.index.keys.PrimaryKeys;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.Matcher;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.Leaf;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Says where a key matches an entry. Of several places it reports the term before an alias, an
 * earlier alias before a later, and the earliest start, whichever key the entry was found by.
 */
final class MatchLocator implements Locator {
  private final IndexOptions options;
  private final Matcher matcher;
  private final Infix infix;
  private final int edits;
  private final @Nullable Predicate<String> wantedText;
  private final StepCounter steps;
  private final byte @Nullable [] literal;
  private final int literalCodePoints;

  /** The highlights of a literal at the start of a text that is spelled as its key. */
  private final List<Span> atStart;

  /**
   * Describes a way to match.
   *
   * @param infix where inside a text a match may begin
   * @param wantedText chooses among a term and its aliases; null for all
   */
  MatchLocator(
      IndexOptions options,
      Matcher matcher,
      int edits,
      Infix infix,
      @Nullable Predicate<String> wantedText,
      StepCounter steps) {
    this.options = options;
    this.matcher = matcher;
    this.infix = infix;
    this.edits = edits;
    this.wantedText = wantedText;
    this.steps = steps;
    literal = matcher.literal();
    literalCodePoints = literal == null ? 0 : KeyText.codePoints(literal, 0, literal.length);
    atStart = List.of(new Span(0, literalCodePoints));
  }

  @Override
  public @Nullable Suggestion locate(Leaf leaf, boolean atTermStart) {
    Entry entry = EntryLeaves.decode(leaf);
    if (atTermStart && literal != null && wantedText == null) {
      return span(entry, "", leaf.key(), 0, literal.length);
    }
    // The primary key starts with the term's key text, so only aliases need folding.
    Suggestion found = within(entry, "", leaf.key());
    for (int i = 0; found == null && i < entry.aliases().size(); i++) {
      String alias = entry.aliases().get(i);
      byte[] text = MatchableText.keyText(alias, options.folding());
      steps.spend(text.length);
      found = within(entry, alias, text);
    }
    return found;
  }

  /** The earliest match in the term's or the alias's key text, with which {@code text} starts. */
  private @Nullable Suggestion within(Entry entry, String alias, byte[] text) {
    if (wantedText != null && !wantedText.test(alias.isEmpty() ? entry.term() : alias)) {
      return null;
    }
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
        steps.spend(1);
        matchEnd = matcher.matchEnd(text, start, end);
      }
    }
    return span(entry, alias, text, start, matchEnd);
  }

  /** Where a literal that is not empty first matches after the start of a text; -1 if nowhere. */
  private int laterStart(byte[] wanted, byte[] text) {
    for (int at = 1; infix != Infix.NONE && !KeyText.endsText(text[at - 1]); at++) {
      if (text[at] == wanted[0]) {
        steps.spend(1);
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
    int from = KeyText.codePoints(text, 0, start);
    int to =
        from + (literal == null ? KeyText.codePoints(text, start, matchEnd) : literalCodePoints);
    if (options.matching() != Matching.EXACT
        && !(alias.isEmpty() && isVerbatim(text, start, matchEnd))) {
      String source = alias.isEmpty() ? entry.term() : alias;
      boolean empty = from == to;
      from = options.folding().sourceStart(source, from);
      to = empty ? from : options.folding().sourceEnd(source, to);
    }
    boolean usual = from == 0 && to == literalCodePoints;
    return new Suggestion(entry, edits, alias, usual ? atStart : List.of(new Span(from, to)));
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
