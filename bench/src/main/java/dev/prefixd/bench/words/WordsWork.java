package dev.prefixd.bench.words;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.PhraseScan;
import dev.prefixd.bench.corpus.Phrases;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.engine.Engine;
import dev.prefixd.bench.engine.EngineRecords;
import dev.prefixd.bench.engine.LuceneSuggesters;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The ten best phrases for some typed words, each as text with the matched parts in bold. */
final class WordsWork {
  /** What is asked. */
  enum Typed {
    ONE_WORD,
    TWO_WORDS,
    THREE_WORDS,
    SELDOM_TOGETHER
  }

  private final Corpus phrases;
  private final PhraseScan scan;
  private final Engine engine;
  private final LuceneWords lucene;

  WordsWork(Fork fork) throws IOException {
    phrases = fork.corpus();
    scan = new PhraseScan(phrases);
    engine =
        fork.keep(
            Engine.loaded(
                phrases.size(),
                i -> EngineRecords.entry(Records.withForeignAliases(phrases, i)),
                EngineRecords.options(Matching.WORDS, List.of())));
    lucene = fork.keep(new LuceneWords(phrases));
  }

  Workload lucene(Typed kind) throws IOException {
    String[] asked = draw(kind);
    for (String typed : PhraseScan.sample(asked)) {
      scan.checkPeer("Lucene", typed, LuceneSuggesters.hits(lucene.topTen(typed)));
    }
    return Workload.rotating(asked, lucene::topTen);
  }

  Workload ours(Typed kind) {
    String[] asked = draw(kind);
    for (String typed : PhraseScan.sample(asked)) {
      scan.checkWordIndex(typed, Engine.hits(suggest(typed)));
    }
    return Workload.rotating(asked, typed -> inBold(suggest(typed)));
  }

  private List<Suggestion> suggest(String typed) {
    return engine.suggest(
        new SuggestQuery(Match.prefix(typed), TagFilter.NONE, Agreement.TOP, 0, false));
  }

  private String[] draw(Typed typed) {
    return switch (typed) {
      case ONE_WORD -> Queries.words(phrases, 1);
      case TWO_WORDS -> Queries.words(phrases, 2);
      case THREE_WORDS -> Queries.words(phrases, 3);
      case SELDOM_TOGETHER -> Phrases.seldomTogether();
    };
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
