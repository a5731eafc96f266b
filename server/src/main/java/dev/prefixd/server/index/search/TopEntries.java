package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.PrimaryKeys;
import dev.prefixd.server.model.Boost;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.trie.Leaf;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The best entries found so far, each once. It holds one tier at a time, in rank order. */
final class TopEntries {
  /** Enough for most queries, so that their lists need not grow. */
  private static final int USUAL_PLACES = 16;

  /**
   * An entry that has a place for now.
   *
   * @param score its weight, boosted
   * @param located how it matches, if that had to be checked already
   */
  private record Found(Leaf leaf, double score, @Nullable Suggestion located)
      implements Comparable<Found> {
    @Override
    public int compareTo(Found other) {
      return Leaf.compareRank(score, leaf.key(), other.score, other.leaf.key());
    }
  }

  private final SuggestQuery query;
  private final List<Found> found = new ArrayList<>(USUAL_PLACES);
  private final List<Suggestion> suggestions = new ArrayList<>(USUAL_PLACES);

  /** This tier's by term, when only the best of a term counts. */
  private final Map<ByteBuffer, Found> byTerm;

  /** The terms or identities that earlier tiers took. */
  private Set<ByteBuffer> taken = Set.of();

  private int places;
  private int toSkip;

  /** The last of this tier's, once they fill the places. */
  private @Nullable Found worst;

  /** The least that the entries now being offered are boosted by. */
  private double factor = 1;

  private double floor = Double.NEGATIVE_INFINITY;

  TopEntries(SuggestQuery query) {
    this.query = query;
    places = query.limit() + query.offset();
    toSkip = query.offset();
    byTerm = query.distinct() ? new HashMap<>() : Map.of();
  }

  /**
   * Says that the coming entries need be found only as if boosted by this factor. One that has a
   * larger factor is found when that has its turn.
   */
  void expectFactor(double least) {
    factor = least;
    updateFloor();
  }

  /** The weight below which no entry is wanted. */
  double floor() {
    return floor;
  }

  /** Whether all primary keys that start with {@code path[from, to)} lose a tie at the floor. */
  boolean losesTie(byte[] path, int from, int to) {
    return worst != null
        && factor == 1
        && Arrays.compareUnsigned(path, from, to, worst.leaf.key(), 0, worst.leaf.key().length) > 0;
  }

  /**
   * Whether an entry that ranks as this one does, or below it, could still find a place.
   *
   * @param orderedBytes entries of one weight come in the order of so many bytes of their keys
   */
  boolean hasRoomFrom(double weight, byte[] key, int orderedBytes) {
    Found last = worst;
    if (last == null) {
      return true;
    }
    double score = boosted(weight, factor);
    if (score != last.score) {
      return score > last.score;
    }
    byte[] lastKey = last.leaf.key();
    return Leaf.compareRank(score, key, score, lastKey) < 0
        || !keepsOrderBelow(weight)
        || (Math.min(key.length, lastKey.length) > orderedBytes
            && Arrays.equals(key, 0, orderedBytes, lastKey, 0, orderedBytes));
  }

  /** Whether only the best entry of a term counts. */
  boolean isDistinct() {
    return query.distinct();
  }

  /** Whether the other ids of a term are needless once one of this weight has been added. */
  boolean wantsOneId(double weight) {
    return query.distinct() && keepsOrderBelow(weight);
  }

  boolean passes(Leaf entry) {
    return query.filter().isEmpty() || query.filter().passes(EntryLeaves.tags(entry.value()));
  }

  /** Whether an entry is needless however it matches, which spares finding that out. */
  boolean hasBetterOf(Leaf entry) {
    if (!taken.isEmpty() && taken.contains(identity(entry))) {
      return true;
    }
    Found rival = query.distinct() ? byTerm.get(identity(entry)) : null;
    return rival != null && rival.score > score(entry);
  }

  /** Adds a match, unless it is here already, a better one of its term is, or it has no place. */
  void add(Leaf entry, @Nullable Suggestion located) {
    if (!taken.isEmpty() && taken.contains(identity(entry))) {
      return;
    }
    Found candidate = new Found(entry, score(entry), located);
    if (query.distinct() && !displacesItsTerm(candidate)) {
      return;
    }
    // Nearly every entry belongs at the end.
    if (found.isEmpty() || found.get(found.size() - 1).compareTo(candidate) < 0) {
      found.add(candidate);
    } else {
      int place = Collections.binarySearch(found, candidate);
      if (place >= 0) {
        return;
      }
      found.add(~place, candidate);
    }
    if (found.size() > places) {
      Found dropped = found.remove(places);
      if (query.distinct()) {
        byTerm.remove(identity(dropped.leaf));
      }
    }
    if (found.size() == places) {
      worst = found.get(places - 1);
      updateFloor();
    }
  }

  /** Turns the tier's entries into suggestions. False if no place is left for another tier. */
  boolean endTier(Locator locator) {
    for (int i = Math.min(toSkip, found.size()); i < found.size(); i++) {
      Found entry = found.get(i);
      Suggestion located = entry.located;
      suggestions.add(
          located != null ? located : Objects.requireNonNull(locator.locate(entry.leaf, false)));
    }
    toSkip = Math.max(0, toSkip - found.size());
    places -= found.size();
    return places > 0;
  }

  /** Makes room for a tier. The last one had places left, so it has no worst entry. */
  void beginTier() {
    if (!found.isEmpty()) {
      taken = new HashSet<>(taken);
      found.forEach(entry -> taken.add(identity(entry.leaf)));
      found.clear();
      if (query.distinct()) {
        byTerm.clear();
      }
    }
  }

  List<Suggestion> suggestions() {
    return suggestions;
  }

  private boolean displacesItsTerm(Found candidate) {
    ByteBuffer term = identity(candidate.leaf);
    Found rival = byTerm.get(term);
    if (rival != null) {
      if (rival.compareTo(candidate) <= 0) {
        return false;
      }
      found.remove(Collections.binarySearch(found, rival));
    }
    byTerm.put(term, candidate);
    return true;
  }

  private ByteBuffer identity(Leaf entry) {
    byte[] key = entry.key();
    return ByteBuffer.wrap(key, 0, query.distinct() ? PrimaryKeys.spellingLength(key) : key.length);
  }

  private double score(Leaf entry) {
    if (query.boosts().isEmpty()) {
      return entry.weight();
    }
    List<String> tags = EntryLeaves.tags(entry.value());
    double largest = 1;
    for (Boost boost : query.boosts()) {
      largest = tags.contains(boost.tag()) ? Math.max(largest, boost.factor()) : largest;
    }
    return boosted(entry.weight(), largest);
  }

  private static double boosted(double weight, double by) {
    return weight > 0 ? weight * by : weight;
  }

  /** False if a lower weight could, by rounding, be boosted to the same score as this one. */
  private boolean keepsOrderBelow(double weight) {
    return factor == 1 || boosted(Math.nextDown(weight), factor) < boosted(weight, factor);
  }

  private void updateFloor() {
    if (worst != null) {
      // The division and the boost each round, so the floor is set two steps lower.
      floor =
          factor == 1 || worst.score <= 0
              ? worst.score
              : Math.nextDown(Math.nextDown(Math.min(worst.score, Double.MAX_VALUE) / factor));
    }
  }
}
