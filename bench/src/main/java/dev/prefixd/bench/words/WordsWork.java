package dev.prefixd.bench.words;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.PhraseScan;
import dev.prefixd.bench.corpus.Phrases;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.engine.Engine;
import dev.prefixd.bench.engine.EngineRecords;
import dev.prefixd.bench.engine.History;
import dev.prefixd.bench.engine.LuceneSuggesters;
import dev.prefixd.bench.engine.SteadyWrites;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The ten best phrases for some typed words, each as text with the matched parts in bold. */
final class WordsWork {
  static final IndexOptions OPTIONS = new IndexOptions(Matching.WORDS, Infix.NONE);

  private static final int NEW_ONE_IN = 100;

  private record LoadedIndex(Engine engine, PhraseScan scan) {}

  private final Fork fork;
  private final Corpus phrases;
  private final Corpus tenth;
  private final PhraseScan scan;
  private final Map<WordsSide.Searcher, LoadedIndex> indexes =
      new EnumMap<>(WordsSide.Searcher.class);
  private final Map<WordsSide.Typed, String[]> queries = new EnumMap<>(WordsSide.Typed.class);

  WordsWork(Fork fork) {
    this.fork = fork;
    phrases = fork.corpus();
    tenth = phrases.tenth();
    scan = new PhraseScan(phrases);
  }

  Workload prepare(WordsSide side) throws IOException {
    String[] asked = queries.computeIfAbsent(side.typed(), this::draw);
    boolean whole = side.searcher() == WordsSide.Searcher.LUCENE_RECORDS;
    if (whole || side.searcher() == WordsSide.Searcher.LUCENE) {
      LuceneWords lucene =
          fork.keep(
              new LuceneWords(
                  phrases, whole ? LuceneWords.Contents.RECORDS : LuceneWords.Contents.TERMS));
      for (String typed : PhraseScan.sample(asked)) {
        scan.checkPeer("Lucene", typed, LuceneSuggesters.hits(lucene.topTen(typed)));
      }
      return Workload.rotating(asked, lucene::topTen);
    }
    LoadedIndex index = indexes.get(side.searcher());
    if (index == null) {
      index = load(side.searcher());
      indexes.put(side.searcher(), index);
    }
    return ours(index, asked, side.typed() == WordsSide.Typed.WITH_TYPO);
  }

  /** They come from the tenth, so that each has a match in every index. */
  private String[] draw(WordsSide.Typed typed) {
    return switch (typed) {
      case ONE_WORD -> Queries.words(tenth, 1);
      case TWO_WORDS -> Queries.words(tenth, 2);
      case THREE_WORDS -> Queries.words(tenth, 3);
      case SELDOM_TOGETHER -> Phrases.seldomTogether();
      case WITH_TYPO -> Queries.wordsWithTypo(tenth);
    };
  }

  private LoadedIndex load(WordsSide.Searcher searcher) throws IOException {
    return switch (searcher) {
      case TENTH ->
          new LoadedIndex(fork.keep(Engine.loaded(tenth, OPTIONS)), new PhraseScan(tenth));
      case RECORDS -> withRecords();
      case PENDING -> withPendingChanges();
      default -> new LoadedIndex(fork.keep(Engine.loaded(phrases, OPTIONS)), scan);
    };
  }

  private LoadedIndex withRecords() throws IOException {
    Engine engine =
        Engine.loaded(
            phrases.size(),
            i -> EngineRecords.entry(Records.withForeignAliases(phrases, i)),
            EngineRecords.options(Matching.WORDS));
    return new LoadedIndex(fork.keep(engine), scan);
  }

  /** One phrase in a hundred is put after the load, and then the heaviest gain weight. */
  private LoadedIndex withPendingChanges() throws IOException {
    Corpus ranked = phrases.heaviestFirst();
    Engine engine = fork.keep(Engine.loaded(ranked.at(i -> i % NEW_ONE_IN != 0), OPTIONS));
    for (int i = 0; i < ranked.size(); i += NEW_ONE_IN) {
      engine.put(ranked.term(i), ranked.weight(i));
    }
    Corpus contents = History.INCREMENTED.apply(engine, ranked);
    SteadyWrites.start(fork, "new and incremented", engine, contents);
    return new LoadedIndex(engine, new PhraseScan(contents));
  }

  private static Workload ours(LoadedIndex index, String[] asked, boolean fuzzy) {
    int edits = fuzzy ? SuggestQuery.EDITS_BY_LENGTH : 0;
    Function<String, List<Suggestion>> suggest =
        typed ->
            index
                .engine()
                .suggest(
                    new SuggestQuery(
                        Match.prefix(typed), TagFilter.NONE, Agreement.TOP, edits, false));
    for (String typed : PhraseScan.sample(asked)) {
      index
          .scan()
          .checkWordIndex(
              typed,
              fuzzy,
              suggest.apply(typed).stream()
                  .map(found -> new PhraseScan.Found(Engine.hit(found.entry()), found.edits()))
                  .toList());
    }
    return Workload.rotating(asked, typed -> inBold(suggest.apply(typed)));
  }

  /** The text that Lucene makes. The phrases are ASCII, so a code point is a {@code char}. */
  private static List<String> inBold(List<Suggestion> suggestions) {
    List<String> texts = new ArrayList<>(suggestions.size());
    for (Suggestion suggestion : suggestions) {
      String term = suggestion.entry().term();
      StringBuilder text = new StringBuilder();
      int done = 0;
      for (Span span : suggestion.highlights()) {
        text.append(term, done, span.start())
            .append("<b>")
            .append(term, span.start(), span.end())
            .append("</b>");
        done = span.end();
      }
      texts.add(text.append(term, done, term.length()).toString());
    }
    return texts;
  }
}
