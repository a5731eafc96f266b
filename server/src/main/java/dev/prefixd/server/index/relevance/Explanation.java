package dev.prefixd.server.index.relevance;

import dev.prefixd.server.index.relevance.RelevanceAnalyzer.Item;
import dev.prefixd.server.index.segment.Row;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.text.RelevanceText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** Where the typed words were found in an entry's row, and so what to highlight in its texts. */
public final class Explanation {
  private final TypedWords typed;
  private final int source;
  private final List<RowMatcher.Taken> taken;

  Explanation(TypedWords typed, int source, List<RowMatcher.Taken> taken) {
    this.typed = typed;
    this.source = source;
    this.taken = taken;
  }

  public Suggestion toSuggestion(Entry entry, double score, OptionalDouble distanceKm) {
    int edits = 0;
    int missing = typed.size();
    List<RowMatcher.Taken> inName = new ArrayList<>(taken.size());
    List<RowMatcher.Taken> inFields = new ArrayList<>(0);
    for (RowMatcher.Taken one : taken) {
      edits += one.reading().way().edits();
      missing -= one.reading().to() - one.reading().from();
      (one.reading().inField() ? inFields : inName).add(one);
    }
    String alias = source == Row.TERM ? "" : entry.aliases().get(source - Row.TERM - 1);
    List<Span> highlights = List.of(new Span(0, 0));
    if (!inName.isEmpty()) {
      RelevanceText name = new RelevanceText(source == Row.TERM ? entry.term() : alias);
      highlights = spansOf(inName, name, RelevanceAnalyzer.itemsOf(name), 0);
    }
    return new Suggestion(
        entry,
        edits,
        alias,
        highlights,
        new Suggestion.Relevance(score, missing, distanceKm, fieldSpansOf(inFields, entry)));
  }

  private Map<String, List<Span>> fieldSpansOf(List<RowMatcher.Taken> inFields, Entry entry) {
    if (inFields.isEmpty()) {
      return Map.of();
    }
    Map<String, List<Span>> spans = new TreeMap<>();
    int firstItem = 0;
    for (String field : typed.analyzer().searchFields()) {
      RelevanceText text = new RelevanceText(entry.fields().getOrDefault(field, ""));
      List<Item> items = RelevanceAnalyzer.itemsOf(text);
      List<Span> found = spansOf(inFields, text, items, firstItem);
      if (!found.isEmpty()) {
        spans.put(field, found);
      }
      firstItem += items.size();
    }
    return spans;
  }

  /** The spans of what was taken among a text's items, which the row numbers from one on. */
  private List<Span> spansOf(
      List<RowMatcher.Taken> all, RelevanceText text, List<Item> items, int firstItem) {
    List<Span> spans = new ArrayList<>(all.size());
    for (RowMatcher.Taken one : all) {
      int first = one.firstItem() - firstItem;
      if (first >= 0 && first < items.size()) {
        Item item = items.get(first);
        int end =
            one.reading().way().findsStarts()
                ? text.endOfStart(
                    item.form(),
                    lettersTyped(one.reading(), item),
                    !item.spelling().equals(item.form().text()))
                : items.get(one.lastItem() - firstItem).form().end();
        spans.add(new Span(text.sourceStart(item.form().start()), text.sourceEnd(end)));
      }
    }
    return Span.joined(spans);
  }

  /** How many letters of an item have been typed. */
  private int lettersTyped(Reading reading, Item item) {
    int letters = 0;
    for (int i = reading.from(); i < reading.to(); i++) {
      RelevanceText.Word word = typed.word(i);
      boolean inLonghand =
          reading.to() == reading.from() + 1
              && reading.way().edits() == 0
              && !item.spelling().startsWith(word.text());
      String text = inLonghand ? word.longhand() : word.text();
      letters += text.codePointCount(0, text.length());
    }
    return letters;
  }
}
