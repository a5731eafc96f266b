package dev.prefixd.server.model;

import java.util.ArrayList;
import java.util.List;

/** A part of a term or alias, in code points. The end is exclusive. */
public record Span(int start, int end) {
  /**
   * Some spans in text order. Those that touch become one, and empty ones are left out unless there
   * is no other. It may sort and return the list that it is given.
   */
  public static List<Span> joined(List<Span> spans) {
    if (spans.size() < 2) {
      return spans;
    }
    spans.sort((one, other) -> one.start - other.start);
    List<Span> joined = new ArrayList<>(spans.size());
    for (int i = 0; i < spans.size(); ) {
      int start = spans.get(i).start;
      int end = spans.get(i++).end;
      for (; i < spans.size() && spans.get(i).start <= end; i++) {
        end = Math.max(end, spans.get(i).end);
      }
      if (end > start) {
        joined.add(new Span(start, end));
      }
    }
    return joined.isEmpty() ? List.of(spans.get(0)) : joined;
  }
}
