package dev.prefixd.client;

import dev.prefixd.v1.Highlights;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An entry that matched, and how. */
public final class Suggestion {
  private final dev.prefixd.v1.Suggestion message;

  Suggestion(dev.prefixd.v1.Suggestion message) {
    this.message = message;
  }

  /** Returns a suggestion with an empty highlight, to stand in for a server's in a test. */
  public static Suggestion of(Entry entry) {
    return new Suggestion(dev.prefixd.v1.Suggestion.newBuilder().setEntry(entry.message).build());
  }

  /** Returns a copy that matched through this alias, with an empty highlight. For tests. */
  public Suggestion withAlias(String alias) {
    return new Suggestion(
        message.toBuilder()
            .setAlias(Arguments.text("alias", alias))
            .clearMatchStart()
            .clearMatchEnd()
            .clearHighlights()
            .build());
  }

  /** Returns a copy with these {@link #highlights()}. For tests. */
  public Suggestion withHighlights(Highlight... highlights) {
    List<dev.prefixd.v1.Highlight> parts = inCodePoints(matchedText(), highlights);
    var first = parts.isEmpty() ? dev.prefixd.v1.Highlight.getDefaultInstance() : parts.get(0);
    return new Suggestion(
        message.toBuilder()
            .setMatchStart(first.getStart())
            .setMatchEnd(first.getEnd())
            .clearHighlights()
            .addAllHighlights(parts)
            .build());
  }

  /** Returns a copy with these {@link #fieldHighlights()} in one field. For tests. */
  public Suggestion withFieldHighlights(String field, Highlight... highlights) {
    var parts =
        Highlights.newBuilder().addAllHighlights(inCodePoints(fieldValue(field), highlights));
    return new Suggestion(message.toBuilder().putFieldHighlights(field, parts.build()).build());
  }

  /** Returns a copy with these {@link #edits()}. For tests. */
  public Suggestion withEdits(int edits) {
    return new Suggestion(message.toBuilder().setEdits(Arguments.unsigned("edits", edits)).build());
  }

  /** Returns a copy with this {@link #score()}. For tests. */
  public Suggestion withScore(double score) {
    return new Suggestion(message.toBuilder().setScore(score).build());
  }

  /** Returns a copy with these {@link #missingWords()}. For tests. */
  public Suggestion withMissingWords(int count) {
    return new Suggestion(
        message.toBuilder().setMissingWords(Arguments.unsigned("count", count)).build());
  }

  /** Returns a copy with this {@link #distanceKm()}. For tests. */
  public Suggestion withDistanceKm(double km) {
    return new Suggestion(message.toBuilder().setDistanceKm(km).build());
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
   * which is empty if nothing was typed or only fields matched. Only a {@link Matching#WORDS} or
   * {@link Matching#RELEVANCE} index gives several.
   */
  public List<Highlight> highlights() {
    // A server of the first release sends only the first.
    if (message.getHighlightsCount() == 0) {
      return List.of(new Highlight(matchStart(), matchEnd()));
    }
    return inChars(matchedText(), message.getHighlightsList());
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

  /**
   * Returns the matched parts of the entry's {@linkplain Entry#fields fields}, by name and in text
   * order. Only the fields that matched are here.
   */
  public Map<String, List<Highlight>> fieldHighlights() {
    Map<String, List<Highlight>> byField = new TreeMap<>();
    message
        .getFieldHighlightsMap()
        .forEach(
            (name, parts) ->
                byField.put(name, inChars(fieldValue(name), parts.getHighlightsList())));
    return Collections.unmodifiableMap(byField);
  }

  /**
   * Returns what a {@link Matching#RELEVANCE} index ranked the entry by, and 0 in any other.
   * Compare scores only within one answer: the formula may improve between releases.
   */
  public double score() {
    return message.getScore();
  }

  /**
   * Returns how many typed words found no place in the entry. Only a relevance index allows any.
   */
  public int missingWords() {
    return message.getMissingWords();
  }

  /** Returns how far the entry is, if it has a location and the query has a {@link Near}. */
  public OptionalDouble distanceKm() {
    return message.hasDistanceKm()
        ? OptionalDouble.of(message.getDistanceKm())
        : OptionalDouble.empty();
  }

  private String fieldValue(String name) {
    return message.getEntry().getFieldsOrDefault(name, "");
  }

  private static List<Highlight> inChars(String text, List<dev.prefixd.v1.Highlight> parts) {
    return parts.stream()
        .map(
            part ->
                new Highlight(
                    text.offsetByCodePoints(0, part.getStart()),
                    text.offsetByCodePoints(0, part.getEnd())))
        .toList();
  }

  private static List<dev.prefixd.v1.Highlight> inCodePoints(String text, Highlight[] parts) {
    return Arrays.stream(parts)
        .map(
            part ->
                dev.prefixd.v1.Highlight.newBuilder()
                    .setStart(text.codePointCount(0, part.start()))
                    .setEnd(text.codePointCount(0, part.end()))
                    .build())
        .toList();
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
        + (score() == 0 ? "" : ", score=" + score())
        + "]";
  }
}
