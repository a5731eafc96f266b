package dev.prefixd.server.index.words;

import com.google.common.base.Utf8;
import dev.prefixd.server.model.Limits;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.query.Extent;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.Matcher;
import dev.prefixd.server.query.SpacesAsideMatcher;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.TypoMatcher;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.text.WordText;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The typed words, and what it takes for one text to match them. Not thread-safe. */
public final class WordQuery {
  private static final int LONGEST_WITHOUT_EDITS = 3;
  private static final int LONGEST_WITH_ONE_EDIT = 7;

  /** The ways in which a text may match, the best first. */
  public enum Closeness {
    /** Each typed word starts a different word of the text. */
    PLAIN(0),
    /** The same, with the liberties of a {@link LooseMatch}. */
    LOOSE(0),
    ONE_EDIT(1),
    TWO_EDITS(2);

    private final int edits;

    Closeness(int edits) {
      this.edits = edits;
    }

    public int edits() {
      return edits;
    }
  }

  private final String[] words;
  private final Synonyms synonyms;
  private final int askedEdits;

  /** The words in {@link KeyText}, with nothing between them. */
  final byte[] joined;

  /** Where each word starts in that, and where the last one ends. */
  final int[] starts;

  private final boolean lastIsWhole;
  private final @Nullable TypoMatcher[] typoMatchers;

  /**
   * Splits a text.
   *
   * @param edits as in {@link SuggestQuery#maxEdits}
   * @throws RejectedException if it has too many words
   */
  public WordQuery(String typed, int edits, WordAnalyzer analyzer) {
    String key = Folding.WORDS.key(typed);
    words = key.isEmpty() ? new String[0] : key.split(" ", -1);
    if (words.length > Limits.MAX_TYPED_WORDS) {
      throw new RejectedException(
          RejectedException.Reason.INVALID_ARGUMENT,
          "prefix has %d words; the limit is %d".formatted(words.length, Limits.MAX_TYPED_WORDS));
    }
    synonyms = analyzer.synonyms();
    askedEdits = edits;
    lastIsWhole = WordText.endsWord(typed);
    typoMatchers = new TypoMatcher[words.length * Limits.MAX_EDITS];
    joined = KeyText.encode(words.length == 1 ? key : key.replace(" ", ""), 0);
    starts = new int[words.length + 1];
    for (int i = 0; i < words.length; i++) {
      starts[i + 1] = starts[i] + Utf8.encodedLength(words[i]);
    }
  }

  public int size() {
    return words.length;
  }

  /** The most edits that all the words together may take. */
  public int maxEdits() {
    int edits = 0;
    for (int i = 0; i < words.length; i++) {
      edits += editsAllowed(i);
    }
    return Math.min(
        edits, askedEdits == SuggestQuery.EDITS_BY_LENGTH ? Limits.MAX_EDITS : askedEdits);
  }

  /** A new matcher of the texts that equal the typed one, spaces aside. */
  public Matcher exactMatcher() {
    return new SpacesAsideMatcher(joined);
  }

  /** Whether the key text with which an array starts is such a text. */
  public boolean isExactly(byte[] key) {
    int matched = 0;
    for (int at = 0; !KeyText.endsText(key[at]); at++) {
      if (key[at] != KeyText.SPACE && (matched == joined.length || key[at] != joined[matched++])) {
        return false;
      }
    }
    return matched == joined.length;
  }

  /**
   * The parts of a text that match so closely, in text order; null if it does not.
   *
   * @param key starts with the text's key text
   */
  public @Nullable List<Span> highlights(
      String text, byte[] key, Closeness closeness, StepCounter steps) {
    WordText analysed = closeness == Closeness.LOOSE ? new WordText(text) : null;
    Assignment match =
        analysed != null
            ? LooseMatch.find(this, analysed, steps)
            : PlainMatch.find(this, key, closeness.edits, steps);
    return match == null ? null : Highlights.of(match, text, key, analysed);
  }

  String word(int index) {
    return words[index];
  }

  /** The first typed word that matches just what this one does. */
  int firstLike(int index) {
    return isWhole(index) ? index : Arrays.asList(words).indexOf(words[index]);
  }

  /** Whether a typed word must match all of a word of the text. */
  boolean isWhole(int index) {
    return lastIsWhole && index == words.length - 1;
  }

  Set<String> synonymsOf(int index) {
    return synonyms.of(words[index]);
  }

  int editsAllowed(int index) {
    if (askedEdits != SuggestQuery.EDITS_BY_LENGTH) {
      return askedEdits;
    }
    String word = words[index];
    for (int i = 0; i < word.length(); i++) {
      if (word.charAt(i) >= '0' && word.charAt(i) <= '9') {
        return 0;
      }
    }
    int length = word.codePointCount(0, word.length());
    return length <= LONGEST_WITHOUT_EDITS ? 0 : length <= LONGEST_WITH_ONE_EDIT ? 1 : 2;
  }

  /** The matcher of the words that a typed word matches within one or two edits. */
  TypoMatcher typoMatcher(int index, int edits) {
    int slot = firstLike(index) * Limits.MAX_EDITS + edits - 1;
    TypoMatcher matcher = typoMatchers[slot];
    if (matcher == null) {
      matcher = new TypoMatcher(words[index], isWhole(index) ? Extent.WHOLE : Extent.PREFIX, edits);
      typoMatchers[slot] = matcher;
    }
    return matcher;
  }
}
