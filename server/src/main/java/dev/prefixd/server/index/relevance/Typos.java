package dev.prefixd.server.index.relevance;

import dev.prefixd.server.query.Extent;
import dev.prefixd.server.query.Matcher;
import dev.prefixd.server.query.MatchingEdges;
import dev.prefixd.server.query.Pruning;
import dev.prefixd.server.query.Selection;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.TypoMatcher;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Path;
import dev.prefixd.server.trie.Trie;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The words that a typed word may be a typo of.
 *
 * @param starts those whose start is one edit from it
 * @param commonest how many entries have the commonest of them all
 */
record Typos(List<Target> oneEdit, List<Target> twoEdits, List<Target> starts, long commonest) {
  static final Typos NONE = new Typos(List.of(), List.of(), List.of(), 0);

  private static final int LETTERS_FOR_ONE = 4;
  private static final int LETTERS_FOR_TWO = 8;
  private static final int MAX_LETTERS = 64;

  /** How many edits a word of letters may have. One that some entry has is less likely wrong. */
  static int allowed(String word, boolean known) {
    int letters = word.codePointCount(0, word.length());
    if (letters > MAX_LETTERS || letters < LETTERS_FOR_ONE - (known ? 0 : 1)) {
      return 0;
    }
    return known || letters < LETTERS_FOR_TWO ? 1 : 2;
  }

  /**
   * Walks a trie of words for those near a typed one.
   *
   * @param edits 1 or 2
   * @param above only words with a higher weight count, which prunes most of the walk
   */
  static Typos find(
      Trie words, String typed, int edits, boolean unfinished, long above, StepCounter steps) {
    List<Target> oneEdit = new ArrayList<>();
    List<Target> twoEdits = new ArrayList<>();
    List<Target> starts = new ArrayList<>();
    double commonest = 0;
    Pruning commoner = Pruning.below(above + 1d);
    Matcher one = new TypoMatcher(typed, Extent.WHOLE, 1);
    MatchingEdges whole = walk(words, new TypoMatcher(typed, Extent.WHOLE, edits), steps);
    while (whole.next(commoner)) {
      Target word = targetAt(whole.path());
      boolean near = edits == 1 || one.matchEnd(whole.path().key(), 0, word.text().length) >= 0;
      (near ? oneEdit : twoEdits).add(word);
      commonest = Math.max(commonest, whole.path().edge().weight());
    }
    if (unfinished && typed.codePointCount(0, typed.length()) >= LETTERS_FOR_ONE) {
      MatchingEdges begun = walk(words, new TypoMatcher(typed, Extent.PREFIX, 1), steps);
      while (begun.next(commoner)) {
        starts.add(targetAt(begun.path()));
        commonest = Math.max(commonest, begun.path().edge().weight());
      }
    }
    return new Typos(oneEdit, twoEdits, starts, (long) commonest);
  }

  int size() {
    return oneEdit.size() + twoEdits.size() + starts.size();
  }

  private static MatchingEdges walk(Trie words, Matcher matcher, StepCounter steps) {
    return new MatchingEdges(new Selection(words, Leaf.NO_VALUE, matcher), steps);
  }

  private static Target targetAt(Path path) {
    boolean whole = path.edge().isLeaf();
    return new Target(Arrays.copyOf(path.key(), path.length() - (whole ? 1 : 0)), !whole);
  }
}
