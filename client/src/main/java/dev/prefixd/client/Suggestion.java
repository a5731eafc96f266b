package dev.prefixd.client;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An entry that matched, and how. */
public final class Suggestion {
  private final dev.prefixd.v1.Suggestion message;

  Suggestion(dev.prefixd.v1.Suggestion message) {
    this.message = message;
  }

  /** Returns the entry. */
  public Entry entry() {
    return new Entry(message.getEntry());
  }

  /** Returns the entry's term. */
  public String term() {
    return message.getEntry().getTerm();
  }

  /** Returns the fewest edits with which the entry matches. */
  public int edits() {
    return message.getEdits();
  }

  /** Returns the alias that matched, or nothing if the term did. */
  public Optional<String> alias() {
    return message.getAlias().isEmpty() ? Optional.empty() : Optional.of(message.getAlias());
  }

  /** Returns the text that holds the match: the alias if one matched, else the term. */
  public String matchedText() {
    return alias().orElseGet(this::term);
  }

  /**
   * Returns every matched part of {@link #matchedText()}, in text order. There is at least one,
   * which is empty if nothing was typed. Only a {@link Matching#WORDS} index gives several.
   */
  public List<Highlight> highlights() {
    // A server of the first release sends only the first.
    if (message.getHighlightsCount() == 0) {
      return List.of(new Highlight(matchStart(), matchEnd()));
    }
    String text = matchedText();
    return message.getHighlightsList().stream()
        .map(
            part ->
                new Highlight(
                    text.offsetByCodePoints(0, part.getStart()),
                    text.offsetByCodePoints(0, part.getEnd())))
        .toList();
  }

  /**
   * Returns where the first highlight starts in {@link #matchedText()}, fit for {@link
   * String#substring}.
   */
  public int matchStart() {
    return matchedText().offsetByCodePoints(0, message.getMatchStart());
  }

  /** Returns where the first highlight ends in {@link #matchedText()}, exclusive. */
  public int matchEnd() {
    return matchedText().offsetByCodePoints(0, message.getMatchEnd());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Suggestion suggestion && message.equals(suggestion.message);
  }

  @Override
  public int hashCode() {
    return message.hashCode();
  }

  @Override
  public String toString() {
    return "Suggestion["
        + entry()
        + ", edits="
        + edits()
        + alias().map(alias -> ", alias=" + alias).orElse("")
        + ", match="
        + matchStart()
        + ".."
        + matchEnd()
        + "]";
  }
}
