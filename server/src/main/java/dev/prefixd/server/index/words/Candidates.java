package dev.prefixd.server.index.words;

import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.MatchingEdges;
import dev.prefixd.server.query.Pruning;
import dev.prefixd.server.query.Selection;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.Descent;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/**
 * Finds the entries of a segment that may match in one way, by building its {@link TokenGraph}. It
 * misses none that do, but does not know which text has which token.
 */
public final class Candidates {
  private static final byte[] WORDS = {Tokens.WORD};
  private static final byte[] PARTS = {Tokens.PART};
  private static final byte[] JOINTS = {Tokens.JOINT};

  private final Segment segment;
  private final WordQuery query;
  private final StepCounter steps;
  private final TokenGraph graph = new TokenGraph();

  private Candidates(Segment segment, WordQuery query, StepCounter steps) {
    this.segment = segment;
    this.query = query;
    this.steps = steps;
  }

  /** With {@code distinct}, it leaves out the hidden {@link Repeats}. */
  public static Postings of(
      Segment segment,
      WordQuery query,
      WordQuery.Way way,
      TagFilter filter,
      boolean distinct,
      StepCounter steps) {
    Candidates candidates = new Candidates(segment, query, steps);
    int node =
        way == WordQuery.Way.LOOSE ? candidates.addLoose() : candidates.addPlain(way.edits());
    if (node < 0) {
      return Postings.NONE;
    }
    for (String tag : filter.all()) {
      candidates.graph.add(node, node + 1, candidates.whole(Tokens.TAG, List.of(tag)));
      node++;
    }
    if (!filter.any().isEmpty()) {
      candidates.graph.add(node, node + 1, candidates.whole(Tokens.TAG, filter.any()));
      node++;
    }
    return segment.exclusions(distinct).removeFrom(candidates.graph.pathsTo(node, segment, steps));
  }

  /**
   * A node stands for so many typed words and so many edits spent on them. Paths that spend fewer
   * edits belong to a better way, and are left out.
   *
   * @return the last node, or -1 if no path can reach it
   */
  private int addPlain(int edits) {
    int width = edits + 1;
    boolean[] reached = new boolean[(query.size() + 1) * width];
    reached[0] = true;
    TokenSet[] within = new TokenSet[query.size() * width];
    int missing = 0;
    for (int word = 0; word < query.size(); word++) {
      within[word * width] = tokensWithin(word, 0);
      missing += within[word * width].isEmpty() ? 1 : 0;
    }
    for (int word = 0; word < query.size() && missing <= edits; word++) {
      // Each other word that the dictionary lacks will need an edit of its own.
      int spare = edits - missing + (within[word * width].isEmpty() ? 1 : 0);
      int most = edits == 0 ? 0 : Math.min(spare, query.editsAllowed(word));
      for (int spent = 0; spent <= edits; spent++) {
        int from = word * width + spent;
        int least = word == query.size() - 1 ? edits - spent : 0;
        for (int more = least; reached[from] && more <= Math.min(most, edits - spent); more++) {
          if (within[word * width + more] == null) {
            within[word * width + more] = tokensWithin(word, more);
          }
          graph.add(from, from + width + more, within[word * width + more]);
          reached[from + width + more] |= !within[word * width + more].isEmpty();
        }
      }
    }
    return reached[reached.length - 1] ? reached.length - 1 : -1;
  }

  /** The words that a typed word matches within so many edits. */
  private TokenSet tokensWithin(int word, int edits) {
    TokenSet tokens = new TokenSet();
    if (edits > 0) {
      Selection near = new Selection(segment.dictionary(), WORDS, query.typoMatcher(word, edits));
      for (MatchingEdges edges = new MatchingEdges(near, steps); edges.next(Pruning.NONE); ) {
        tokens.addAll(edges.path().edge());
      }
      return tokens;
    }
    steps.spend(query.starts[word + 1] - query.starts[word]);
    Descent descent = new Descent(segment.dictionary());
    if (descent.follow(WORDS, 0, 1)
        && descent.follow(query.joined, query.starts[word], query.starts[word + 1])) {
      tokens.add(descent, query.isWhole(word));
    }
    return tokens;
  }

  /**
   * The typed words are read as one string. A whole token may cover any piece of it, and the start
   * of a token any piece that ends where a typed word does. Each position has two nodes: the even
   * one while no liberty has been taken, which is a plain match's path, and the odd one after.
   */
  private int addLoose() {
    int length = query.joined.length;
    boolean[] reached = new boolean[2 * length + 2];
    reached[0] = true;
    for (int at = 0, word = 0; at < length; at++) {
      word += at == query.starts[word + 1] ? 1 : 0;
      if (reached[2 * at] || reached[2 * at + 1]) {
        addPieces(WORDS, at, word, reached);
        addPieces(PARTS, at, word, reached);
        addJoints(at, reached);
        if (at == query.starts[word] && !query.synonymsOf(word).isEmpty()) {
          TokenSet synonyms = whole(Tokens.WORD, query.synonymsOf(word));
          link(at, query.starts[word + 1], synonyms, false, reached);
        }
      }
    }
    return reached[reached.length - 1] ? reached.length - 1 : -1;
  }

  /** Adds the edges for the tokens of one kind that start at a position, in this typed word. */
  private void addPieces(byte[] kind, int from, int firstWord, boolean[] reached) {
    Descent descent = new Descent(segment.dictionary());
    if (!descent.follow(kind, 0, 1)) {
      return;
    }
    byte[] joined = query.joined;
    for (int to = from + 1, word = firstWord;
        to <= joined.length && descent.follow(joined, to - 1, to);
        to++) {
      steps.spend(1);
      boolean endsTypedWord = to == query.starts[word + 1];
      if (endsTypedWord || KeyText.codePoints(joined, from, to) > Tokens.LONGEST_BEFORE_JOINT) {
        boolean words = kind[0] == Tokens.WORD;
        TokenSet tokens = new TokenSet();
        tokens.add(descent, !endsTypedWord || query.isWhole(word));
        link(from, to, tokens, words && endsTypedWord && from == query.starts[word], reached);
      }
      word += endsTypedWord ? 1 : 0;
    }
  }

  /** Adds the edges for the short pieces that start at a position and end inside a typed word. */
  private void addJoints(int from, boolean[] reached) {
    byte[] joined = query.joined;
    Descent descent = new Descent(segment.dictionary());
    int to = from + KeyText.width(joined[from]);
    if (!descent.follow(JOINTS, 0, 1) || !descent.follow(joined, from, to)) {
      return;
    }
    for (int letters = 1; letters <= Tokens.LONGEST_BEFORE_JOINT && to < joined.length; letters++) {
      int next = to + KeyText.width(joined[to]);
      steps.spend(1);
      if (!descent.follow(joined, to, next)) {
        return;
      }
      if (Arrays.binarySearch(query.starts, to) < 0) {
        TokenSet joint = new TokenSet();
        joint.add(descent, true);
        link(from, to, joint, false, reached);
      }
      to = next;
    }
  }

  private void link(int from, int to, TokenSet tokens, boolean plain, boolean[] reached) {
    for (int loose = 0; loose <= 1 && !tokens.isEmpty(); loose++) {
      if (reached[2 * from + loose]) {
        int node = 2 * to + (plain ? loose : 1);
        graph.add(2 * from + loose, node, tokens);
        reached[node] = true;
      }
    }
  }

  private TokenSet whole(byte kind, Collection<String> texts) {
    TokenSet tokens = new TokenSet();
    for (String text : texts) {
      byte[] token = Tokens.encode((char) kind + text, 0);
      steps.spend(token.length);
      Descent descent = new Descent(segment.dictionary());
      if (descent.follow(token, 0, token.length)) {
        tokens.add(descent, true);
      }
    }
    return tokens;
  }
}
