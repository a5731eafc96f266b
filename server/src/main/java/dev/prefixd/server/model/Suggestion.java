package dev.prefixd.server.model;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * An entry and how it matched.
 *
 * @param alias the alias that matched, or empty if the term did
 * @param highlights every matched part of that text, in text order; never empty
 * @param relevance null unless it comes from a relevance index
 */
public record Suggestion(
    Entry entry, int edits, String alias, List<Span> highlights, @Nullable Relevance relevance) {
  /**
   * What only a relevance index says of a match.
   *
   * @param distanceKm present if the query and the entry both have a location
   * @param fieldHighlights the spans of each field that matched
   */
  public record Relevance(
      double score,
      int missingWords,
      OptionalDouble distanceKm,
      Map<String, List<Span>> fieldHighlights) {}

  public Suggestion(Entry entry, int edits, String alias, List<Span> highlights) {
    this(entry, edits, alias, highlights, null);
  }

  public int matchStart() {
    return highlights.get(0).start();
  }

  public int matchEnd() {
    return highlights.get(0).end();
  }
}
