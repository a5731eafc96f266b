package dev.prefixd.bench.engine;

import static dev.prefixd.bench.engine.EngineSide.ALL_IDS_ALIAS;
import static dev.prefixd.bench.engine.EngineSide.ALL_IDS_WORD;
import static dev.prefixd.bench.engine.EngineSide.ALL_IDS_WORD_INDEX;
import static dev.prefixd.bench.engine.EngineSide.ANY_TAGS;
import static dev.prefixd.bench.engine.EngineSide.BUILD;
import static dev.prefixd.bench.engine.EngineSide.BUILD_LUCENE;
import static dev.prefixd.bench.engine.EngineSide.DISTINCT_ALIAS;
import static dev.prefixd.bench.engine.EngineSide.DISTINCT_WORD;
import static dev.prefixd.bench.engine.EngineSide.DISTINCT_WORD_INDEX;
import static dev.prefixd.bench.engine.EngineSide.EQUAL_WEIGHTS;
import static dev.prefixd.bench.engine.EngineSide.FIRST;
import static dev.prefixd.bench.engine.EngineSide.FIRST_SKIP_LIST;
import static dev.prefixd.bench.engine.EngineSide.FIRST_TWO_OF_EIGHT;
import static dev.prefixd.bench.engine.EngineSide.FIRST_UTF8;
import static dev.prefixd.bench.engine.EngineSide.GET;
import static dev.prefixd.bench.engine.EngineSide.GET_SKIP_LIST;
import static dev.prefixd.bench.engine.EngineSide.INFIX;
import static dev.prefixd.bench.engine.EngineSide.INFIX_LUCENE;
import static dev.prefixd.bench.engine.EngineSide.LAST_TWO_OF_EIGHT;
import static dev.prefixd.bench.engine.EngineSide.LIMIT_10;
import static dev.prefixd.bench.engine.EngineSide.LIMIT_100;
import static dev.prefixd.bench.engine.EngineSide.LIMIT_1000;
import static dev.prefixd.bench.engine.EngineSide.NONE_OF_EIGHT;
import static dev.prefixd.bench.engine.EngineSide.NOT_THE_HEAVIEST;
import static dev.prefixd.bench.engine.EngineSide.NO_TAG;
import static dev.prefixd.bench.engine.EngineSide.ONE_ANY_TAG;
import static dev.prefixd.bench.engine.EngineSide.ONE_BUT_NOT_THE_HEAVIEST;
import static dev.prefixd.bench.engine.EngineSide.ONE_EDIT;
import static dev.prefixd.bench.engine.EngineSide.ONE_EDIT_LUCENE;
import static dev.prefixd.bench.engine.EngineSide.ONE_OF_EIGHT;
import static dev.prefixd.bench.engine.EngineSide.ONE_TAG;
import static dev.prefixd.bench.engine.EngineSide.OWN_WEIGHTS;
import static dev.prefixd.bench.engine.EngineSide.PUTS;
import static dev.prefixd.bench.engine.EngineSide.PUTS_SKIP_LIST;
import static dev.prefixd.bench.engine.EngineSide.RARE_TAG;
import static dev.prefixd.bench.engine.EngineSide.SEARCH_DELETED;
import static dev.prefixd.bench.engine.EngineSide.SEARCH_FRESH;
import static dev.prefixd.bench.engine.EngineSide.SPELLING;
import static dev.prefixd.bench.engine.EngineSide.SPELLING_SYMSPELL;
import static dev.prefixd.bench.engine.EngineSide.THREE_OF_EIGHT;
import static dev.prefixd.bench.engine.EngineSide.TOP;
import static dev.prefixd.bench.engine.EngineSide.TOP_CLICKED;
import static dev.prefixd.bench.engine.EngineSide.TOP_FOLDED;
import static dev.prefixd.bench.engine.EngineSide.TOP_NRT;
import static dev.prefixd.bench.engine.EngineSide.TOP_UTF8;
import static dev.prefixd.bench.engine.EngineSide.TOP_WFST;
import static dev.prefixd.bench.engine.EngineSide.TWO_EDITS;
import static dev.prefixd.bench.engine.EngineSide.TWO_EDITS_LUCENE;
import static dev.prefixd.bench.engine.EngineSide.TWO_TAGS;
import static dev.prefixd.bench.report.Target.atLeastTimes;
import static dev.prefixd.bench.report.Target.withinTimes;

import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.CorpusCommand;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.bench.timing.Forks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** The engine's rows and targets. */
@Command(
    name = "engine",
    description =
        "The index in one process, beside Lucene and SymSpell, and after changes beside a fresh one.")
public final class EngineCommand extends CorpusCommand<Side> {
  @Override
  protected List<Comparison<Side>> table() {
    return Stream.of(besidePeers(), sizes(), livedIn(), hardCases()).flatMap(List::stream).toList();
  }

  private List<Comparison<Side>> besidePeers() {
    List<Comparison<Side>> rows = new ArrayList<>();
    rows.add(besideLucene("top10", "top 10", TOP, atLeastTimes(10)));
    rows.add(time("top10/utf8", "top 10, terms left in UTF-8", TOP_UTF8, TOP, Target.NONE));
    rows.add(time("folded", "top 10, folded index", TOP_FOLDED, TOP, withinTimes(1.3)));
    rows.add(besideLucene("clicks", "top 10 after Zipf clicks", TOP_CLICKED, atLeastTimes(6)));
    rows.add(time("edits1", "top 10, 1 edit", ONE_EDIT, ONE_EDIT_LUCENE, atLeastTimes(10)));
    rows.add(time("edits2", "top 10, 2 edits", TWO_EDITS, TWO_EDITS_LUCENE, atLeastTimes(10)));
    rows.add(
        time("spelling", "best whole word, 2 edits", SPELLING, SPELLING_SYMSPELL, Target.NONE));
    if (Corpora.mayHoldPhrases(source)) {
      rows.add(time("infix", "top 10, word infix", INFIX, INFIX_LUCENE, atLeastTimes(5)));
    }
    rows.add(time("get", "get", GET, GET_SKIP_LIST, atLeastTimes(2)));
    rows.add(time("first100", "first 100 in order", FIRST, FIRST_SKIP_LIST, atLeastTimes(1)));
    rows.add(
        time("first100/utf8", "first 100, terms left in UTF-8", FIRST_UTF8, FIRST, Target.NONE));
    rows.add(time("build", "bulk build, per entry", BUILD, BUILD_LUCENE, atLeastTimes(2)));
    rows.add(time("puts", "single put, with compaction", PUTS, PUTS_SKIP_LIST, atLeastTimes(1)));
    return rows;
  }

  private List<Comparison<Side>> sizes() {
    List<Comparison<Side>> rows = new ArrayList<>();
    rows.add(size("bytes per entry", SizeSide.EXACT, SizeSide.WFST, sizeTarget()));
    rows.add(size("bytes per entry, folded", SizeSide.FOLDED, null, Target.NONE));
    if (Corpora.mayHoldPhrases(source)) {
      rows.add(
          size("bytes per entry, word infix", SizeSide.INFIX, SizeSide.INFIX_LUCENE, Target.NONE));
    }
    return rows;
  }

  private static List<Comparison<Side>> livedIn() {
    List<Comparison<Side>> rows = new ArrayList<>();
    for (LivedInWork.Kind kind : LivedInWork.Kind.values()) {
      for (History history : EnumSet.complementOf(EnumSet.of(History.FRESH))) {
        rows.add(
            time(
                kind.id + "/" + history.name().toLowerCase(Locale.ROOT).replace('_', '-'),
                kind.label + ", " + history.label,
                new LivedInSide(kind, history),
                new LivedInSide(kind, History.FRESH),
                withinTimes(2)));
      }
    }
    return rows;
  }

  private static List<Comparison<Side>> hardCases() {
    return List.of(
        time("tags/rare", "a tag on 1 in 10,000", RARE_TAG, NO_TAG, withinTimes(5)),
        time("tags/two", "two common tags, seldom together", TWO_TAGS, ONE_TAG, withinTimes(3)),
        time("tags/any", "any of 64 tags", ANY_TAGS, ONE_ANY_TAG, withinTimes(3)),
        time(
            "tags/first-two",
            "two such tags, the first of eight",
            FIRST_TWO_OF_EIGHT,
            ONE_OF_EIGHT,
            withinTimes(3)),
        time(
            "tags/last-two",
            "two such tags, the last of eight",
            LAST_TWO_OF_EIGHT,
            ONE_OF_EIGHT,
            withinTimes(3)),
        time(
            "tags/three",
            "three common tags, seldom all together",
            THREE_OF_EIGHT,
            ONE_OF_EIGHT,
            withinTimes(3)),
        time(
            "tags/not",
            "not_tags on the heaviest 5%",
            NOT_THE_HEAVIEST,
            NONE_OF_EIGHT,
            withinTimes(3)),
        time(
            "tags/one-and-not",
            "the same, with one common tag",
            ONE_BUT_NOT_THE_HEAVIEST,
            ONE_OF_EIGHT,
            withinTimes(3)),
        time(
            "distinct/word",
            "distinct, by a later word",
            DISTINCT_WORD,
            ALL_IDS_WORD,
            withinTimes(2)),
        time(
            "distinct/alias",
            "distinct, by an alias",
            DISTINCT_ALIAS,
            ALL_IDS_ALIAS,
            withinTimes(2)),
        time(
            "distinct/word-index",
            "distinct, in a word index",
            DISTINCT_WORD_INDEX,
            ALL_IDS_WORD_INDEX,
            withinTimes(2)),
        time(
            "equal-weights",
            "top 10, all weights equal",
            EQUAL_WEIGHTS,
            OWN_WEIGHTS,
            withinTimes(2)),
        time("limit/100", "limit 100, per result", LIMIT_100, LIMIT_10, withinTimes(2)),
        time("limit/1000", "limit 1,000, per result", LIMIT_1000, LIMIT_10, withinTimes(2)),
        time(
            "deleted-range",
            "first 100 past a deleted range",
            SEARCH_DELETED,
            SEARCH_FRESH,
            withinTimes(2)));
  }

  private Target sizeTarget() {
    return switch (source) {
      case Corpora.ENGLISH -> Target.atMost(8);
      case Corpora.POLISH -> Target.atMost(7);
      default -> Target.NONE;
    };
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    Corpus corpus = run.corpus(source);
    if (!LuceneSuggesters.holdsWeightsOf(corpus)) {
      run.note(
          "Lucene holds only whole weights from 0 to 2^31 - 1, so it got each weight's rank, which"
              + " orders entries alike. So did prefixd in the rows with edits and infix.");
    }
    Map<Side, Double> figures = new Forks(corpus, run).time(sides);
    for (Side side : sides) {
      if (side instanceof SizeSide size) {
        figures.put(side, size.bytesPerEntry(corpus));
      }
    }
    return figures;
  }

  private static Comparison<Side> besideLucene(String id, String work, Side ours, Target target) {
    return Comparison.besideBestOf(id, work, Unit.MICROS, ours, List.of(TOP_WFST, TOP_NRT), target);
  }

  private static Comparison<Side> time(
      String id, String work, Side ours, Side other, Target target) {
    return new Comparison<>(id, work, Unit.MICROS, ours, other, target);
  }

  private static Comparison<Side> size(
      String work, Side ours, @Nullable Side other, Target target) {
    return new Comparison<>("bytes", work, Unit.BYTES, ours, other, target);
  }
}
