package dev.prefixd.server.index.relevance;

import com.google.common.collect.Maps;
import com.google.protobuf.ByteString;
import dev.prefixd.server.index.segment.Analyzer;
import dev.prefixd.server.index.segment.Row;
import dev.prefixd.server.index.segment.Tokens;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.text.RelevanceText;
import dev.prefixd.server.text.RelevanceText.Form;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Files the entries of a relevance index. An entry ranks by its weight and by the length of its
 * shortest name, since many real indexes have no weights.
 */
public final class RelevanceAnalyzer implements Analyzer {
  private final List<String> searchFields;
  private final SynonymPhrases synonyms;

  /**
   * Something in a text that gets a token.
   *
   * @param spelling the form's text, or a word's longhand
   * @param kind that of its token in a name
   * @param joint for joined words, where the second starts in the spelling
   */
  record Item(Form form, String spelling, byte kind, int joint) {}

  public RelevanceAnalyzer(IndexOptions options) {
    searchFields = options.searchFields();
    synonyms = new SynonymPhrases(options.synonyms());
  }

  List<String> searchFields() {
    return searchFields;
  }

  SynonymPhrases synonyms() {
    return synonyms;
  }

  @Override
  public double rankOf(double weight) {
    return Points.ofWeight(weight);
  }

  @Override
  public int penaltyOf(Entry entry) {
    double least = Points.penalty(new RelevanceText(entry.term()).words().size(), false);
    for (String alias : entry.aliases()) {
      least = Math.min(least, Points.penalty(new RelevanceText(alias).words().size(), true));
    }
    return (int) least;
  }

  @Override
  public Entry searchedPart(Entry entry) {
    return entry
        .withDetails(entry.id(), ByteString.EMPTY, entry.tags(), entry.aliases())
        .withFields(Maps.filterKeys(entry.fields(), searchFields::contains), entry.location());
  }

  @Override
  public void analyze(Entry entry, int penalty, Sink sink) throws IOException {
    analyzeFields(entry, sink);
    analyzeName(entry.term(), Row.TERM, penalty, sink);
    for (int i = 0; i < entry.aliases().size(); i++) {
      analyzeName(entry.aliases().get(i), Row.TERM + 1 + i, penalty, sink);
    }
    Location location = entry.location();
    if (location != null) {
      sink.token(Tokens.of(Tokens.CELL, Cells.of(location)));
    }
  }

  @Override
  public boolean countsWords() {
    return true;
  }

  /**
   * A text's items as its row has them: by place, and at one place words, parts, and then joins.
   */
  static List<Item> itemsOf(RelevanceText text) {
    List<Item> items = new ArrayList<>(2 * text.words().size());
    for (RelevanceText.Word word : text.words()) {
      word.spellings()
          .forEach(spelling -> items.add(new Item(word.form(), spelling, Tokens.WORD, 0)));
    }
    text.parts().forEach(part -> items.add(new Item(part, part.text(), Tokens.PART, 0)));
    text.joins()
        .forEach(
            join ->
                items.add(new Item(text.formOf(join), join.text(), Tokens.JOINED, join.joint())));
    items.sort((one, other) -> one.form.place() - other.form.place());
    return items;
  }

  /** The fields make one text. A place is left out between two, so that no phrase spans them. */
  private void analyzeFields(Entry entry, Sink sink) throws IOException {
    List<Placed> tokens = new ArrayList<>();
    int places = 0;
    for (String name : searchFields) {
      RelevanceText text = new RelevanceText(entry.fields().getOrDefault(name, ""));
      for (Item item : itemsOf(text)) {
        tokens.add(placed(item, inField(item.kind), places));
      }
      places += text.places() == 0 ? 0 : text.places() + 1;
    }
    if (!tokens.isEmpty()) {
      sink.text(new Text(Row.FIELDS, 0, places, tokens));
    }
  }

  private static void analyzeName(String name, int source, int leastPenalty, Sink sink)
      throws IOException {
    RelevanceText text = new RelevanceText(name);
    List<Item> items = itemsOf(text);
    List<Placed> tokens = new ArrayList<>(items.size());
    int[] initials = new int[items.size()];
    int size = 0;
    int place = -1;
    for (Item item : items) {
      tokens.add(placed(item, item.kind, 0));
      int initial = item.spelling.codePointAt(0);
      // Only a number with leading zeros has two initials at one place.
      if (item.form.place() != place || initial != initials[size - 1]) {
        initials[size++] = initial;
      }
      place = item.form.place();
    }
    Tokens.forEachInitial(Arrays.copyOf(initials, size), sink::token);
    double excess = Points.penalty(text.words().size(), source != Row.TERM) - leastPenalty;
    ShortNames.forEachToken(items, text.words().size(), excess, sink::token);
    sink.text(new Text(source, text.words().size(), text.places(), tokens));
  }

  /** The kind that a name's token has in a field. */
  static byte inField(byte kind) {
    return kind == Tokens.WORD
        ? Tokens.FIELD_WORD
        : kind == Tokens.PART ? Tokens.FIELD_PART : Tokens.FIELD_JOINED;
  }

  private static Placed placed(Item item, byte kind, int firstPlace) {
    String text =
        item.joint == 0
            ? item.spelling
            : item.spelling.substring(0, item.joint) + ' ' + item.spelling.substring(item.joint);
    return new Placed(Tokens.of(kind, text), firstPlace + item.form.place(), item.form.places());
  }
}
