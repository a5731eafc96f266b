package dev.prefixd.server.index.relevance;

import dev.prefixd.server.index.scan.TokenGraph;
import dev.prefixd.server.index.scan.TokenSet;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.index.segment.Tokens;
import dev.prefixd.server.model.Limits;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.StepCounter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Ties the length of a name to the starts of its words, so that a scan knows which entries may
 * match in a short name.
 *
 * <p>An entry ranks by its shortest name, which is often an acronym. So thousands of universities
 * rank ahead of the few whose names are short and have the word "university". Each name is
 * therefore graded by how much longer it is than the shortest, and the starts of its words are
 * filed by grade. For the same reason, the start of its first word is filed by its number of words.
 */
final class ShortNames {
  /** The last grade, whose names have one token between them and none for their words. */
  private static final int GRADES = 3;

  /**
   * The least excess of each grade. They are those of terms of two, three and four words beside an
   * acronym, so that the bound of these commonest cases is exact, and a scan can stop at a tie.
   */
  private static final double[] EXCESSES =
      IntStream.rangeClosed(0, GRADES)
          .mapToDouble(
              grade -> grade == 0 ? 0 : Points.penalty(grade + 1, false) - Points.penalty(1, true))
          .toArray();

  /** The most that a graph loses by its grade. */
  static final double MOST_TAKEN_OFF = EXCESSES[GRADES];

  private static final int LETTERS = 2;

  private final StoredSegment segment;
  private final StepCounter steps;
  private final List<SegmentReadings.Present> readings;

  /**
   * The starts of what the readings find in names, and whether each is wanted only as it stands.
   */
  private final Map<String, Boolean> starts = new HashMap<>();

  ShortNames(List<SegmentReadings.Present> readings, StoredSegment segment, StepCounter steps) {
    this.readings = readings;
    this.segment = segment;
    this.steps = steps;
    for (SegmentReadings.Present one : readings) {
      for (Target target : one.reading().inField() ? List.<Target>of() : one.reading().targets()) {
        starts.merge(
            startOf(KeyText.decode(target.text(), 0, target.text().length)),
            !target.start(),
            Boolean::logicalAnd);
      }
    }
  }

  /**
   * Gives a name's tokens.
   *
   * @param excess by how much its penalty passes that of its entry's shortest name
   */
  static void forEachToken(
      List<RelevanceAnalyzer.Item> items, int words, double excess, Consumer<String> sink) {
    int grade = 0;
    while (grade < GRADES && excess >= EXCESSES[grade + 1]) {
      grade++;
    }
    if (grade == GRADES) {
      sink.accept(graded(grade));
    }
    for (RelevanceAnalyzer.Item item : items) {
      // Other joined words start as their first one does.
      if (item.joint() <= LETTERS && grade < GRADES) {
        sink.accept(graded(grade) + startOf(item.spelling()));
      }
      if (item.form().place() == 0
          && item.kind() == Tokens.WORD
          && words <= Limits.MAX_TYPED_WORDS) {
        sink.accept(Tokens.length(words) + startOf(item.spelling()));
      }
    }
  }

  /** Whether any entry has a name that is a grade longer than its shortest. */
  static boolean matterIn(StoredSegment segment) {
    return segment.dictionary().count(new byte[] {Tokens.SHORT_NAME})
        > segment.dictionary().count(Tokens.encode(graded(0), 0));
  }

  /** The entries with a name of so many words, whose first may be one that the readings find. */
  TokenSet ofLength(int words) {
    return startingWith(Tokens.length(words));
  }

  /**
   * Makes graphs in which each path pays what its name's grade costs at least. The best grade has
   * one of its own, so that the bar is high before the others are read.
   *
   * @param fieldsAlone whether a path may have no word of a name, and so count with the shortest
   */
  List<TokenGraph> graded(Supplier<TokenGraph> words, boolean fieldsAlone) {
    TokenGraph shortest = words.get();
    TokenGraph.Stage best = shortest.newStage().has(startingWith(graded(0)), 0);
    for (SegmentReadings.Present one : readings) {
      if (fieldsAlone && one.reading().inField()) {
        best.has(one.tokens(), 0);
      }
    }
    TokenGraph others = words.get();
    TokenGraph.Stage longer = others.newStage().free(-MOST_TAKEN_OFF);
    for (int grade = 1; grade < GRADES; grade++) {
      longer.has(startingWith(graded(grade)), -EXCESSES[grade]);
    }
    return List.of(shortest, others);
  }

  private TokenSet startingWith(String scope) {
    TokenSet tokens = new TokenSet(segment, steps);
    starts.forEach((start, whole) -> tokens.add(scope + start, whole));
    return tokens;
  }

  private static String graded(int grade) {
    return Tokens.of(Tokens.SHORT_NAME, Integer.toString(grade));
  }

  private static String startOf(String word) {
    return word.substring(
        0, word.offsetByCodePoints(0, Math.min(LETTERS, word.codePointCount(0, word.length()))));
  }
}
