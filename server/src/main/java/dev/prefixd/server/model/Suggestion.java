package dev.prefixd.server.model;

import java.util.List;

/**
 * An entry and how it matched.
 *
 * @param alias the alias that matched, or empty if the term did
 * @param highlights every matched part of that text, in text order; never empty
 */
public record Suggestion(Entry entry, int edits, String alias, List<Span> highlights) {
  public int matchStart() {
    return highlights.get(0).start();
  }

  public int matchEnd() {
    return highlights.get(0).end();
  }
}
