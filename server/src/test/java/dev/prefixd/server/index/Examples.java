package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.StopCheck;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.assertj.core.api.ListAssert;

/**
 * A few entries held three ways: pending, packed, and packed under pending changes. Each question
 * is put to all three, which must agree.
 */
public final class Examples {
  static final IndexOptions EXACT = new IndexOptions(Matching.EXACT, Infix.NONE);

  private final List<View> views = new ArrayList<>();

  Examples(IndexOptions options, List<Entry> entries, Change... then) {
    try (TestIndex pending = TestIndex.manual(options);
        TestIndex mixed = TestIndex.manual(options)) {
      pending.put(entries);
      mixed.put(entries);
      mixed.put(entries.stream().skip(entries.size() / 2).map(e -> e.withWeight(-99)).toList());
      mixed.compact();
      mixed.put(entries.subList(entries.size() / 2, entries.size()));
      for (Change change : then) {
        pending.apply(change);
        mixed.apply(change);
      }
      views.add(pending.view());
      views.add(mixed.view());
      mixed.compact();
      views.add(mixed.view());
    }
  }

  static Examples of(String... terms) {
    return of(IndexOptions.DEFAULT, terms);
  }

  /** The earlier a term is listed, the higher its weight. */
  static Examples of(IndexOptions options, String... terms) {
    List<Entry> entries = new ArrayList<>();
    for (String term : terms) {
      entries.add(Entry.of(term, terms.length - entries.size()));
    }
    return new Examples(options, entries);
  }

  static Examples of(Entry... entries) {
    return new Examples(IndexOptions.DEFAULT, List.of(entries));
  }

  static Entry tagged(String term, double weight, String... tags) {
    return new Entry(term, "", weight, ByteString.EMPTY, List.of(tags), List.of());
  }

  static Entry aliased(String term, double weight, String... aliases) {
    return new Entry(term, "", weight, ByteString.EMPTY, List.of(), Arrays.asList(aliases));
  }

  ListAssert<String> search(String prefix) {
    return search(SearchQuery.of(Match.prefix(prefix)));
  }

  ListAssert<String> search(SearchQuery query) {
    return assertThat(terms(ask(view -> TestIndex.list(view.search(query, StopCheck.NONE)))));
  }

  ListAssert<String> suggest(String prefix, int limit) {
    return suggest(SuggestQuery.of(Match.prefix(prefix), limit));
  }

  ListAssert<String> suggest(SuggestQuery query) {
    return assertThat(terms(suggestions(query).stream().map(Suggestion::entry).toList()));
  }

  /** Each suggestion's matched text, with the match in brackets. */
  ListAssert<String> highlights(SuggestQuery query) {
    return assertThat(suggestions(query).stream().map(Examples::highlight).toList());
  }

  ListAssert<String> prefixesOf(String text) {
    return assertThat(terms(ask(view -> TestIndex.list(view.prefixesOf(text, StopCheck.NONE)))));
  }

  String commonPrefix(String prefix) {
    return ask(view -> view.commonPrefix(prefix, StopCheck.NONE));
  }

  List<Suggestion> suggestions(SuggestQuery query) {
    return ask(view -> view.suggest(query, StopCheck.NONE));
  }

  private <T> T ask(Function<View, T> question) {
    List<T> answers = views.stream().map(question).toList();
    assertThat(answers).containsOnly(answers.get(0));
    return answers.get(0);
  }

  private static List<String> terms(List<Entry> entries) {
    return entries.stream().map(Entry::term).toList();
  }

  private static String highlight(Suggestion found) {
    String text = found.alias().isEmpty() ? found.entry().term() : found.alias();
    StringBuilder marked = new StringBuilder(text);
    for (int i = found.highlights().size() - 1; i >= 0; i--) {
      marked.insert(text.offsetByCodePoints(0, found.highlights().get(i).end()), ']');
      marked.insert(text.offsetByCodePoints(0, found.highlights().get(i).start()), '[');
    }
    return marked.toString();
  }

  /** A suggestion with one highlight. */
  public static Suggestion matched(Entry entry, int edits, String alias, int start, int end) {
    return new Suggestion(entry, edits, alias, List.of(new Span(start, end)));
  }
}
