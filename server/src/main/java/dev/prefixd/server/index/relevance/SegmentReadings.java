package dev.prefixd.server.index.relevance;

import dev.prefixd.server.index.scan.TokenGraph;
import dev.prefixd.server.index.scan.TokenSet;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.index.segment.Tokens;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.text.RelevanceText;
import dev.prefixd.server.trie.Descent;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@link Reading}s of the typed words in one segment, and the graphs that they make. */
public final class SegmentReadings {
  /**
   * Each typed word has four nodes. The odd ones are for paths that have what makes them count: a
   * word in a name, or a needed word. The upper two lie past the check of a repeated word.
   */
  private static final int NODES = 4;

  private static final int PAST_CHECK = 2;

  /** A start of more words has a list of its own, which cannot leave one of them out. */
  private static final int FEW_WORDS = 9;

  /** More typed words have too few matches for the grades to repay a second scan. */
  private static final int MAX_GRADED_WORDS = 2;

  private static final byte[] JOINT = {KeyText.SPACE};

  /** A reading that has tokens in the segment. */
  record Present(Reading reading, TokenSet tokens) {}

  private final TypedWords typed;
  private final StoredSegment segment;
  private final StepCounter steps;

  /** In their turns. */
  private final List<Present> present = new ArrayList<>();

  private int resolved;
  private boolean graded;

  public SegmentReadings(TypedWords typed, StoredSegment segment, StepCounter steps) {
    this.typed = typed;
    this.segment = segment;
    this.steps = steps;
  }

  /**
   * The graphs of the complete matches. The bonus for covering a name has one of its own, or every
   * entry would be credited with it.
   */
  public List<TokenGraph> completeGraphs() {
    resolve(false);
    List<Present> covering =
        present.stream()
            .filter(one -> one.reading.way().fit == Way.Fit.WHOLE && !one.reading.inField())
            .toList();
    TokenGraph covered = graphOf(covering, false);
    TokenGraph.Stage length = covered.newStage();
    length.has(new ShortNames(covering, segment, steps).ofLength(typed.size()), Points.COVERED);
    for (Present one : covering) {
      if (one.reading.changesLength()) {
        length.has(one.tokens, Points.COVERED);
      }
    }
    List<TokenGraph> graphs = new ArrayList<>(List.of(covered));
    graphs.addAll(graphsOf(false));
    return graphs;
  }

  /** The graphs of all other matches. */
  public List<TokenGraph> partialGraphs() {
    resolve(true);
    return graphsOf(true);
  }

  /** The most that a path loses for the grade of its name, in the graphs last asked for. */
  public double mostTakenOff() {
    return graded ? ShortNames.MOST_TAKEN_OFF : 0;
  }

  /** What scores the entries of the graphs that were last asked for. */
  public RowMatcher newMatcher(boolean partial) {
    return new RowMatcher(typed, List.copyOf(present), partial, segment, steps);
  }

  private List<TokenGraph> graphsOf(boolean partial) {
    graded = typed.size() <= MAX_GRADED_WORDS && ShortNames.matterIn(segment);
    return graded
        ? new ShortNames(present, segment, steps).graded(() -> graphOf(present, partial), partial)
        : List.of(graphOf(present, partial));
  }

  private void resolve(boolean partial) {
    List<Reading> readings = typed.readings(partial);
    for (; resolved < readings.size(); resolved++) {
      Reading reading = readings.get(resolved);
      TokenSet tokens = new TokenSet(segment, steps);
      boolean parts = reading.way().findsParts();
      for (Target target : reading.targets()) {
        steps.spend(1 + target.text().length / 2);
        Descent descent = startOf(reading.kindOf(parts ? Tokens.PART : Tokens.WORD));
        if (descent != null && descent.follow(target.text(), 0, target.text().length)) {
          // A start that is a whole word has had its turn as one.
          if (target.start() && reading.way().edits() == 0 && descent.count() <= FEW_WORDS) {
            tokens.addLonger(descent);
          } else {
            tokens.add(descent, !target.start());
          }
        }
        if (parts) {
          addJoined(target, startOf(reading.kindOf(Tokens.JOINED)), tokens);
        }
      }
      if (!tokens.isEmpty()) {
        present.add(new Present(reading, tokens));
      }
    }
  }

  /** Tries a joint at each place inside a target. One that ends sooner has found the first word. */
  private void addJoined(Target target, @Nullable Descent first, TokenSet tokens) {
    byte[] text = target.text();
    for (int at = 1; first != null && at < text.length && first.follow(text, at - 1, at); at++) {
      steps.spend(1);
      Descent second = new Descent(first);
      if (second.follow(JOINT, 0, 1) && second.follow(text, at, text.length)) {
        tokens.add(second, !target.start());
      }
    }
  }

  /** A new descent to the tokens of one kind; null if there are none. */
  private @Nullable Descent startOf(byte kind) {
    Descent descent = new Descent(segment.dictionary());
    return descent.follow(new byte[] {kind}, 0, 1) ? descent : null;
  }

  /**
   * Each word found is credited with a neighbour, and the last stage takes back the first one's.
   */
  private TokenGraph graphOf(List<Present> readings, boolean partial) {
    TokenGraph graph = new TokenGraph(NODES * typed.size() + 1);
    for (int word = 0; word < typed.size(); word++) {
      int node = NODES * word;
      boolean checked = addRepetitionCheck(graph, word);
      for (Present one : readings) {
        Reading reading = one.reading;
        if (reading.from() == word) {
          int words = reading.to() - word;
          boolean counts =
              partial ? (typed.needed() >>> word & ((1 << words) - 1)) != 0 : !reading.inField();
          boolean pastCheck =
              checked && words == 1 && !reading.inField() && reading.way().keepsInitial();
          int from = node + (pastCheck ? PAST_CHECK : 0);
          double gain = reading.points() + words * Points.NEIGHBOURS;
          graph.add(from, NODES * reading.to() + (counts ? 1 : 0), one.tokens, gain);
          graph.add(from + 1, NODES * reading.to() + 1, one.tokens, gain);
        }
      }
      if (partial && !typed.needsAll()) {
        graph.addFree(node, node + NODES, 0);
        graph.addFree(node + 1, node + NODES + 1, 0);
      }
    }
    graph.newStage().free(-Points.NEIGHBOURS);
    return graph;
  }

  /**
   * The third repetition of a word can be in a name only if that has three places with its initial.
   * The repetitions score alike, so those that an entry has can be taken to be the first ones.
   */
  private boolean addRepetitionCheck(TokenGraph graph, int word) {
    RelevanceText.Word repeated = typed.word(word);
    int times = 0;
    for (int other = 0; other <= word; other++) {
      times +=
          !typed.isOpen(other)
                  && typed.word(other).longhand().equals(repeated.longhand())
                  && typed.word(other).text().equals(repeated.text())
              ? 1
              : 0;
    }
    int initial = repeated.text().codePointAt(0);
    if (times < 2 || typed.isOpen(word) || initial != repeated.longhand().codePointAt(0)) {
      return false;
    }
    TokenSet enough = new TokenSet(segment, steps).add(Tokens.initial(initial, times));
    graph.add(NODES * word, NODES * word + PAST_CHECK, enough, 0);
    graph.add(NODES * word + 1, NODES * word + PAST_CHECK + 1, enough, 0);
    return true;
  }
}
