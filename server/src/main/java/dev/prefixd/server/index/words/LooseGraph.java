package dev.prefixd.server.index.words;

import dev.prefixd.server.index.scan.TokenGraph;
import dev.prefixd.server.index.scan.TokenSet;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.index.segment.Tokens;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.Descent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The graph of the entries that may have a {@link LooseMatch}.
 *
 * <p>The typed words are read as one string. A whole token may cover any piece of it, and the start
 * of a token any piece that ends where a typed word does. Each position has two nodes: the even one
 * while no liberty has been taken, which is a plain match's path, and the odd one after.
 */
final class LooseGraph {
  private static final byte[] WORDS = {Tokens.WORD};
  private static final byte[] PARTS = {Tokens.PART};
  private static final byte[] JOINTS = {Tokens.JOINT};

  private final StoredSegment segment;
  private final WordQuery query;
  private final StepCounter steps;
  private final boolean[] reached;
  private final TokenGraph graph;
  private final List<TokenSet> movingInitials = new ArrayList<>();

  LooseGraph(StoredSegment segment, WordQuery query, StepCounter steps) {
    this.segment = segment;
    this.query = query;
    this.steps = steps;
    int length = query.joined.length;
    reached = new boolean[2 * length + 2];
    graph = new TokenGraph(reached.length - 1);
    reached[0] = true;
    for (int at = 0, word = 0; at < length; at++) {
      word += at == query.starts[word + 1] ? 1 : 0;
      if (reached[2 * at] || reached[2 * at + 1]) {
        addPieces(WORDS, at, word);
        addPieces(PARTS, at, word);
        addJoints(at, word);
        if (at == query.starts[word] && !query.synonymsOf(word).isEmpty()) {
          TokenSet synonyms = TokenSet.of(Tokens.WORD, query.synonymsOf(word), segment, steps);
          link(at, query.starts[word + 1], synonyms, false, true);
        }
      }
    }
  }

  boolean hasPath() {
    return reached[reached.length - 1];
  }

  TokenGraph graph() {
    return graph;
  }

  /** The tokens by which a typed word may match without a part that starts as it does. */
  List<TokenSet> movingInitials() {
    return movingInitials;
  }

  /** Adds the edges for the tokens of one kind that start at a position, in this typed word. */
  private void addPieces(byte[] kind, int from, int firstWord) {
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
      if (endsTypedWord
          || KeyText.codePoints(joined, from, to) > WordAnalyzer.LONGEST_BEFORE_JOINT) {
        boolean plain = kind[0] == Tokens.WORD && endsTypedWord && from == query.starts[word];
        TokenSet tokens =
            new TokenSet(segment, steps).add(descent, !endsTypedWord || query.isWhole(word));
        link(from, to, tokens, plain, word > firstWord);
      }
      word += endsTypedWord ? 1 : 0;
    }
  }

  /** Adds the edges for the short pieces that start at a position and end inside a typed word. */
  private void addJoints(int from, int firstWord) {
    byte[] joined = query.joined;
    Descent descent = new Descent(segment.dictionary());
    int to = from + KeyText.width(joined[from]);
    if (!descent.follow(JOINTS, 0, 1) || !descent.follow(joined, from, to)) {
      return;
    }
    for (int letters = 1;
        letters <= WordAnalyzer.LONGEST_BEFORE_JOINT && to < joined.length;
        letters++) {
      int next = to + KeyText.width(joined[to]);
      steps.spend(1);
      if (!descent.follow(joined, to, next)) {
        return;
      }
      if (Arrays.binarySearch(query.starts, to) < 0) {
        link(
            from,
            to,
            new TokenSet(segment, steps).add(descent, true),
            false,
            to > query.starts[firstWord + 1]);
      }
      to = next;
    }
  }

  private void link(int from, int to, TokenSet tokens, boolean plain, boolean movesInitial) {
    if (tokens.isEmpty()) {
      return;
    }
    if (movesInitial) {
      movingInitials.add(tokens);
    }
    for (int loose = 0; loose <= 1; loose++) {
      if (reached[2 * from + loose]) {
        int node = 2 * to + (plain ? loose : 1);
        graph.add(2 * from + loose, node, tokens, 0);
        reached[node] = true;
      }
    }
  }
}
