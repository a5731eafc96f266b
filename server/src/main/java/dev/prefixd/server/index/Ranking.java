package dev.prefixd.server.index;

import dev.prefixd.server.trie.Leaf;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The best entries found so far, each once. They are found in rounds, by number of edits; whatever
 * an earlier round found outranks all that a later one finds.
 */
final class Ranking {
  /** Enough for most queries, so that their lists need not grow. */
  static final int USUAL_PLACES = 16;

  private final boolean distinct;

  /** This round's, in rank order. */
  private final List<Leaf> round = new ArrayList<>(USUAL_PLACES);

  /** This round's by term, when only the best of a term counts. */
  private final Map<String, Leaf> byTerm;

  /** The terms or identities that earlier rounds took. */
  private Set<Object> taken = Set.of();

  private int places;

  /** The last of this round's once they fill the places. */
  private @Nullable Leaf worst;

  Ranking(int places, boolean distinct) {
    this.places = places;
    this.distinct = distinct;
    this.byTerm = distinct ? new HashMap<>() : Map.of();
  }

  double floor() {
    return worst == null ? Double.NEGATIVE_INFINITY : worst.weight();
  }

  /** Whether all primary keys that start with {@code path[from, to)} lose a tie at the floor. */
  boolean losesTie(byte[] path, int from, int to) {
    return worst != null
        && Arrays.compareUnsigned(path, from, to, worst.key(), 0, worst.key().length) > 0;
  }

  /** Whether a leaf that ranks below this one could still find a place. */
  boolean hasRoomBelow(Leaf leaf) {
    return worst == null || Leaf.compareRank(leaf, worst) < 0;
  }

  /** Adds an entry that has room below it, unless it or a better one of its term is here. */
  void add(Leaf candidate) {
    if (!taken.isEmpty() && taken.contains(identity(candidate))) {
      return;
    }
    if (distinct) {
      Leaf rival = byTerm.get(termOf(candidate));
      if (rival != null) {
        if (Leaf.compareRank(rival, candidate) <= 0) {
          return;
        }
        round.remove(placeOf(rival));
      }
      byTerm.put(termOf(candidate), candidate);
    }
    int place = placeOf(candidate);
    if (place >= 0) {
      return;
    }
    round.add(~place, candidate);
    if (round.size() > places) {
      Leaf dropped = round.remove(places);
      if (distinct) {
        byTerm.remove(termOf(dropped));
      }
    }
    worst = round.size() == places ? round.get(places - 1) : null;
  }

  /** Whether no round has found anything yet. */
  boolean isEmpty() {
    return round.isEmpty() && taken.isEmpty();
  }

  /** Fills an empty ranking, in which all ids count, with entries that are in order and fit. */
  void startWith(Leaf[] best) {
    round.addAll(Arrays.asList(best));
    worst = best.length == places ? best[places - 1] : null;
  }

  /** This round's entries, best first. */
  List<Leaf> round() {
    return round;
  }

  /** Starts another round; false if there is no place left for one. */
  boolean nextRound() {
    places -= round.size();
    if (places == 0) {
      return false;
    }
    taken = new HashSet<>(taken);
    round.forEach(candidate -> taken.add(identity(candidate)));
    round.clear();
    if (distinct) {
      byTerm.clear();
    }
    return true;
  }

  private Object identity(Leaf candidate) {
    return distinct ? termOf(candidate) : ByteBuffer.wrap(candidate.key());
  }

  private static String termOf(Leaf leaf) {
    return PrimaryKeys.decode(leaf.key(), leaf.key().length, 0).term();
  }

  /** As a binary search returns it. It tries the end first, where nearly every leaf belongs. */
  private int placeOf(Leaf leaf) {
    int low = 0;
    int high = round.size() - 1;
    for (int probe = high; low <= high; probe = (low + high) >>> 1) {
      int order = Leaf.compareRank(leaf, round.get(probe));
      if (order == 0) {
        return probe;
      } else if (order < 0) {
        high = probe - 1;
      } else {
        low = probe + 1;
      }
    }
    return ~low;
  }
}
