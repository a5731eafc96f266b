package dev.prefixd.server.query;

import dev.prefixd.server.query.Matcher.Verdict;
import dev.prefixd.server.trie.Cursor;
import dev.prefixd.server.trie.Path;
import dev.prefixd.server.trie.Shortcuts;
import dev.prefixd.server.trie.Sieve;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds, in key order, the highest edges below which every key is selected. Every query that is
 * more than a plain prefix begins here, and then takes the leaves in key order or in rank order.
 */
public final class MatchingEdges {
  private static final int NO_LEVEL = Integer.MAX_VALUE;

  /** A sieve looks twelve bytes ahead, and does not know that a text may be cut. */
  private static final int MAX_SIEVED_DEPTH = KeyText.CUT_AFTER - 12;

  private final Path path;
  private final byte[] scope;
  private final Matcher matcher;
  private final boolean descending;
  private final StepCounter steps;

  /** Keys up to this one, in the walk's direction, are left out. Null once the walk is past it. */
  private byte @Nullable [] after;

  /** The level from which the path is known to match, so that the matcher is not asked. */
  private int matchedFrom;

  public MatchingEdges(Selection selection, StepCounter steps) {
    this(selection, false, null, steps);
  }

  MatchingEdges(
      Selection selection, boolean descending, byte @Nullable [] after, StepCounter steps) {
    this.path = new Path(selection.trie().edges());
    this.scope = selection.scope();
    this.matcher = selection.matcher();
    this.descending = descending;
    this.after = after;
    this.steps = steps;
    matchedFrom = scope.length == 0 && matcher.matchesEverything() ? 0 : NO_LEVEL;
  }

  /** Ends at the edge last found. A caller that moves it must bring it back to that level. */
  public Path path() {
    return path;
  }

  public boolean next(Pruning pruning) {
    double floor = pruning.floor();
    while (true) {
      if (!nextSibling()) {
        if (!path.ascend()) {
          return false;
        }
        matchedFrom = path.level() < matchedFrom ? NO_LEVEL : matchedFrom;
        continue;
      }
      steps.spend(1);
      double weight = path.edge().weight();
      if (weight < floor) {
        continue;
      }
      path.readLabel();
      if (weight == floor && pruning.losesTie(path.key(), path.length())) {
        continue;
      }
      Verdict verdict = path.level() >= matchedFrom ? Verdict.ALL : match();
      Verdict inRange = verdict == Verdict.NONE ? verdict : compareWithBound();
      if (inRange == Verdict.NONE) {
        continue;
      }
      if (verdict == Verdict.MAYBE) {
        explore();
      } else if (inRange == Verdict.MAYBE) {
        split();
      } else {
        return true;
      }
    }
  }

  /** Goes on with the edges below the branch last found, in place of that branch. */
  private void split() {
    path.descend();
    matchedFrom = Math.min(matchedFrom, path.level());
  }

  /** Goes below a branch that may hold matches, with no way back if no sibling may. */
  private void explore() {
    Cursor edge = path.edge();
    if (!descending && nextViable(path.start(), edge.firstByte() + 1) == Matcher.NO_BYTE) {
      path.descendForGood();
    } else {
      path.descend();
    }
  }

  private boolean nextSibling() {
    Cursor edge = path.edge();
    if (descending) {
      return edge.previous();
    }
    if (path.level() >= matchedFrom) {
      return edge.next();
    }
    int textDepth = path.start() - scope.length;
    Sieve sieve =
        textDepth >= 0 && textDepth <= MAX_SIEVED_DEPTH && Shortcuts.enabled()
            ? matcher.sieve(textDepth)
            : null;
    if (sieve != null) {
      return edge.next(sieve);
    }
    int viable = nextViable(path.start(), edge.firstByte() + 1);
    if (viable == edge.firstByte() + 1) {
      return edge.next();
    }
    // The matcher and the cursor leapfrog, so that an edge is read only if it may match.
    while (viable != Matcher.NO_BYTE) {
      int present = edge.skipTo(viable);
      if (present == Matcher.NO_BYTE) {
        return false;
      }
      viable = present == viable ? viable : nextViable(path.start(), present);
      if (present == viable) {
        return edge.next();
      }
    }
    return false;
  }

  private int nextViable(int depth, int least) {
    if (depth < scope.length) {
      return (scope[depth] & 0xFF) >= least ? scope[depth] & 0xFF : Matcher.NO_BYTE;
    }
    int textDepth = depth - scope.length;
    boolean mayBeCut = textDepth >= KeyText.CUT_AFTER && least <= KeyText.CUT;
    return mayBeCut ? least : matcher.nextViable(textDepth, least);
  }

  private Verdict match() {
    byte[] key = path.key();
    int from = path.start();
    int to = path.length();
    if (from < scope.length) {
      int scopeEnd = Math.min(to, scope.length);
      if (!Arrays.equals(key, from, scopeEnd, scope, from, scopeEnd)) {
        return Verdict.NONE;
      }
      if (to < scope.length) {
        return Verdict.MAYBE;
      }
      if (matcher.matchesEverything()) {
        return Verdict.ALL;
      }
      from = scope.length;
    }
    return matcher.advance(key, scope.length, from, to);
  }

  /** Which of the keys that start with the path lie past the bound. */
  private Verdict compareWithBound() {
    if (after == null) {
      return Verdict.ALL;
    }
    int common = Math.min(path.length(), after.length);
    int order = Arrays.compareUnsigned(path.key(), 0, common, after, 0, common);
    if (order == 0) {
      if (path.length() <= after.length && !path.edge().isLeaf()) {
        return Verdict.MAYBE;
      }
      order = path.length() - after.length;
    }
    if (descending ? order >= 0 : order <= 0) {
      return Verdict.NONE;
    }
    after = null;
    return Verdict.ALL;
  }
}
