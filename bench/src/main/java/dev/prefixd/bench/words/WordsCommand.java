package dev.prefixd.bench.words;

import static dev.prefixd.bench.report.Target.atLeastTimes;
import static dev.prefixd.bench.report.Target.withinTimes;

import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.engine.Engine;
import dev.prefixd.bench.engine.Peers;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.bench.timing.Forks;
import dev.prefixd.bench.words.WordsSide.Searcher;
import dev.prefixd.bench.words.WordsSide.Typed;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;

/** The rows and targets of a word index. */
@Command(
    name = "words",
    description = "A word index of a million phrases in one process, beside Lucene.")
public final class WordsCommand extends BenchCommand<Side> {
  /** For four indexes, whose bases are on the heap. */
  private static final String HEAP = "-Xmx4g";

  private enum Size implements Side {
    OURS,
    LUCENE;

    @Override
    public Contender contender() {
      return this == OURS ? Contender.PREFIXD : Peers.INFIX;
    }
  }

  @Override
  protected List<Comparison<Side>> table() {
    return List.of(
        besideLucene("one", "one word", Typed.ONE_WORD, 10),
        besideLucene("two", "two words", Typed.TWO_WORDS, 10),
        besideLucene("three", "three words", Typed.THREE_WORDS, 10),
        records("two", "two words", Typed.TWO_WORDS),
        records("three", "three words", Typed.THREE_WORDS),
        besideLucene("seldom", "two common words, seldom together", Typed.SELDOM_TOGETHER, 1),
        new Comparison<>(
            "bytes", "bytes per entry", Unit.BYTES, Size.OURS, Size.LUCENE, atLeastTimes(1)),
        time(
            "typos",
            "two words, with a typo",
            fresh(Typed.WITH_TYPO),
            fresh(Typed.TWO_WORDS),
            withinTimes(10)),
        growth("one", "one word", Typed.ONE_WORD),
        growth("two", "two words", Typed.TWO_WORDS),
        pending("one", "one word", Typed.ONE_WORD),
        pending("two", "two words", Typed.TWO_WORDS));
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    Corpus phrases = run.corpus(Corpora.PHRASES);
    Map<Side, Double> figures = new Forks(phrases, run, HEAP).time(sides);
    if (sides.contains(Size.OURS)) {
      figures.put(Size.OURS, (double) Engine.bytes(phrases, WordsWork.OPTIONS) / phrases.size());
      figures.put(
          Size.LUCENE,
          (double) Folders.bytes(LuceneWords.folder(phrases, LuceneWords.Contents.TERMS))
              / phrases.size());
    }
    return figures;
  }

  private static Comparison<Side> besideLucene(String id, String work, Typed typed, int times) {
    return time(id, work, fresh(typed), new WordsSide(Searcher.LUCENE, typed), atLeastTimes(times));
  }

  private static Comparison<Side> records(String id, String work, Typed typed) {
    return time(
        "records/" + id,
        work + ", whole records, minPrefixChars 7",
        new WordsSide(Searcher.RECORDS, typed),
        new WordsSide(Searcher.LUCENE_RECORDS, typed),
        atLeastTimes(3));
  }

  private static Comparison<Side> growth(String id, String work, Typed typed) {
    return time(
        "growth/" + id,
        work + ", ten times the entries",
        fresh(typed),
        new WordsSide(Searcher.TENTH, typed),
        withinTimes(3));
  }

  private static Comparison<Side> pending(String id, String work, Typed typed) {
    return time(
        "pending/" + id,
        work + ", after changes",
        new WordsSide(Searcher.PENDING, typed),
        fresh(typed),
        withinTimes(2));
  }

  private static Side fresh(Typed typed) {
    return new WordsSide(Searcher.PREFIXD, typed);
  }

  private static Comparison<Side> time(
      String id, String work, Side ours, Side other, Target target) {
    return new Comparison<>(id, work, Unit.MICROS, ours, other, target);
  }
}
