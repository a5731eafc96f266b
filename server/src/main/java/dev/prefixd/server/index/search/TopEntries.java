package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.PrimaryKeys;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.trie.Leaf;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The best entries found so far, each once. It holds one tier at a time, in rank order. Of an entry
 * that may yet be dropped or skipped, it keeps no large value.
 */
final class TopEntries {
  /** Roughly the nodes that it takes to look an entry up. */
  static final int STEPS_PER_LOOKUP = 8;

  /** Enough for most queries, so that their lists need not grow. */
  private static final int USUAL_PLACES = 16;

  /** A larger value is looked up again, if its entry is returned. */
  private static final int MAX_KEPT_VALUE_BYTES = 1024;

  /**
   * An entry that has a place for now.
   *
   * @param leaf with or without its value
   */
  private record Found(Leaf leaf, double score, Supplier<Suggestion> suggestion) {}

  private final Tries tries;
  private final boolean distinct;

  /** Whether the higher weight leads among equal scores, and not at once the lower key. */
  private final boolean tiesByWeight;

  private final List<Found> found = new ArrayList<>(USUAL_PLACES);
  private final Predicate<Suggestion> sink;

  /** This tier's by term, when only the best of a term counts. */
  private final Map<ByteBuffer, Found> byTerm;

  /** The terms or identities that earlier tiers took. */
  private Set<ByteBuffer> taken = Set.of();

  private int places;
  private int toSkip;

  /** The last of this tier's, once they fill the places. */
  private @Nullable Found worst;

  private double bar = Double.NEGATIVE_INFINITY;

  TopEntries(SuggestQuery query, Tries tries, Predicate<Suggestion> sink) {
    this.sink = sink;
    this.tries = tries;
    distinct = query.distinct();
    tiesByWeight = tries.options().matching() == Matching.RELEVANCE;
    places = query.limit() + query.offset();
    toSkip = query.offset();
    byTerm = distinct ? new HashMap<>() : Map.of();
  }

  /** The score below which no entry is wanted. It never falls. */
  double bar() {
    return bar;
  }

  boolean isFull() {
    return worst != null;
  }

  /** The key of the entry that sets the bar. Only for a list that is full. */
  byte[] worstKey() {
    return Objects.requireNonNull(worst).leaf.key();
  }

  /** Whether an entry whose score is just the bar has no place in a list that is full. */
  boolean losesTie(Leaf entry) {
    return compare(entry, bar, Objects.requireNonNull(worst)) >= 0;
  }

  /** False if an entry is needless however it matches, which spares finding that out. */
  boolean wants(Leaf entry, double score) {
    if ((worst != null && compare(entry, score, worst) >= 0) || isTaken(entry)) {
      return false;
    }
    Found rival = distinct ? byTerm.get(identity(entry)) : null;
    return rival == null || compare(entry, score, rival) < 0;
  }

  /**
   * Adds a match whose value has been read.
   *
   * @param located how it matches, if that is known already
   */
  void add(Leaf entry, double score, Locator locator, @Nullable Suggestion located) {
    if (entry.value().length <= MAX_KEPT_VALUE_BYTES) {
      add(entry, score, () -> located != null ? located : locator.locateMatch(entry));
    } else {
      byte[] key = entry.key();
      add(
          new Leaf(key, entry.weight(), Leaf.NO_VALUE),
          score,
          () -> locator.locateMatch(tries.entry(key)));
    }
  }

  /** Adds a match, unless it is here already, a better one of its term is, or it has no place. */
  void add(Leaf entry, double score, Supplier<Suggestion> suggestion) {
    Found candidate = new Found(entry, score, suggestion);
    if (isTaken(entry) || (distinct && !displacesItsTerm(candidate))) {
      return;
    }
    // Nearly every entry belongs at the end.
    if (found.isEmpty() || compare(candidate, found.get(found.size() - 1)) > 0) {
      found.add(candidate);
    } else {
      int place = Collections.binarySearch(found, candidate, this::compare);
      if (place >= 0) {
        return;
      }
      found.add(~place, candidate);
    }
    if (found.size() > places) {
      Found dropped = found.remove(places);
      if (distinct) {
        byTerm.remove(identity(dropped.leaf));
      }
    }
    if (found.size() == places) {
      worst = found.get(places - 1);
      bar = worst.score;
    }
  }

  /**
   * Turns the tier's entries into suggestions, for as long as the sink takes them. False if no
   * place is left for another tier.
   */
  boolean endTier() {
    for (int i = Math.min(toSkip, found.size()); i < found.size(); i++) {
      if (!sink.test(found.get(i).suggestion.get())) {
        return false;
      }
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
      if (distinct) {
        byTerm.clear();
      }
    }
  }

  private boolean isTaken(Leaf entry) {
    return !taken.isEmpty() && taken.contains(identity(entry));
  }

  private boolean displacesItsTerm(Found candidate) {
    ByteBuffer term = identity(candidate.leaf);
    Found rival = byTerm.get(term);
    if (rival != null) {
      if (compare(rival, candidate) <= 0) {
        return false;
      }
      found.remove(Collections.binarySearch(found, rival, this::compare));
    }
    byTerm.put(term, candidate);
    return true;
  }

  private ByteBuffer identity(Leaf entry) {
    byte[] key = entry.key();
    return ByteBuffer.wrap(key, 0, distinct ? PrimaryKeys.spellingLength(key) : key.length);
  }

  private int compare(Found one, Found other) {
    return compare(one.leaf, one.score, other);
  }

  private int compare(Leaf entry, double score, Found other) {
    return tiesByWeight && score == other.score
        ? Leaf.compareRank(entry.weight(), entry.key(), other.leaf.weight(), other.leaf.key())
        : Leaf.compareRank(score, entry.key(), other.score, other.leaf.key());
  }
}
