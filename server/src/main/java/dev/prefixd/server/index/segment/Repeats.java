package dev.prefixd.server.index.segment;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.io.BaseEncoding;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Limits;
import dev.prefixd.server.trie.Leaf;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Lets a {@code distinct} query pass over the thousands of ids that a term may have.
 *
 * <p>Entries that differ only in their ids, weights and what is not searched form a <em>group</em>:
 * every query matches, filters and boosts them alike. A <em>repeat</em> is one that an earlier
 * entry of its group and segment outranks. It stays hidden from such queries until it is
 * reweighted, or all that outrank it have been deleted or reweighted. To hide fewer entries is
 * never wrong.
 */
final class Repeats {
  /** The token of every repeat. Each also has that of its group, which starts with this. */
  private static final String ALL = Character.toString(Tokens.REPEAT);

  private static final int HASH_BYTES = 15;

  /** About the heap that a {@link Finder} takes for a group. */
  private static final int BYTES_PER_GROUP = 128;

  private static final int MAX_GROUPS = 1 << 16;

  /** Weights that are so many steps apart still differ once a boost has rounded them. */
  private static final int SAFE_ULPS = 4;

  private Repeats() {}

  /** Takes entries in rank order. It remembers only the latest groups, and so may miss a repeat. */
  static final class Finder {
    private final Map<String, Double> lastWeights = new LinkedHashMap<>();
    private final int maxGroups;

    Finder(int maxBytes) {
      maxGroups = Math.min(MAX_GROUPS, 1 + maxBytes / BYTES_PER_GROUP);
    }

    /**
     * Gives the tokens that an entry has if it is a repeat.
     *
     * @param entry only its searched part
     * @param value that part, encoded
     */
    void forEachToken(Entry entry, byte[] value, Consumer<String> sink) {
      // A term has at most one entry without an id, which is not worth a hash for every entry.
      if (entry.id().isEmpty()) {
        return;
      }
      String group = groupOf(entry.termUtf8(), value);
      Double above = lastWeights.remove(group);
      lastWeights.put(group, entry.weight());
      if (above != null && leadsUnderAnyBoost(above, entry.weight())) {
        sink.accept(ALL);
        sink.accept(group);
      } else if (lastWeights.size() > maxGroups) {
        lastWeights.remove(lastWeights.keySet().iterator().next());
      }
    }
  }

  /** The repeats of a segment from which nothing has been deleted. */
  static Exclusions in(StoredSegment segment) {
    Postings all = segment.listOf(ALL);
    int first = all.advance(0);
    return first == Postings.END
        ? Exclusions.NONE
        : Exclusions.NONE.flip(
            IntStream.iterate(first, n -> n != Postings.END, n -> all.advance(n + 1)),
            segment.size());
  }

  /**
   * Takes some entries out of their groups, and shows the next of each group. The deleted ones are
   * hidden, and the reweighted ones shown.
   *
   * @param leaving by their numbers
   * @param segment has them marked already
   */
  static Exclusions afterLeaving(
      Map<Integer, Leaf> leaving, Exclusions hidden, Segment segment, Analyzer analyzer) {
    Exclusions deletions = segment.exclusions(false);
    Set<Integer> flipped = new HashSet<>();
    leaving.forEach(
        (number, leaf) -> {
          if (hidden.excludes(number) != deletions.excludes(number)) {
            flipped.add(number);
          }
          if (!hidden.excludes(number)) {
            Entry searched = analyzer.searchedPart(EntryLeaves.decode(leaf));
            Postings group =
                segment.stored().listOf(groupOf(searched.termUtf8(), EntryLeaves.value(searched)));
            int next = group.advance(number);
            while (next != Postings.END
                && (deletions.excludes(next) || segment.reweights().has(next))) {
              next = group.advance(deletions.nextIncluded(next + 1));
            }
            if (next != Postings.END && hidden.excludes(next)) {
              flipped.add(next);
            }
          }
        });
    return hidden.flip(flipped.stream().mapToInt(Integer::intValue), segment.stored().size());
  }

  /** A boost may round two weights to one score, and the lighter may then win the tie. */
  private static boolean leadsUnderAnyBoost(double weight, double later) {
    return weight == later
        || (Double.isFinite(weight * Limits.MAX_BOOST_FACTOR)
            && weight - later >= SAFE_ULPS * Math.ulp(weight));
  }

  private static String groupOf(byte[] term, byte[] searchedValue) {
    Hasher hasher = Hashing.sha256().newHasher();
    hasher.putInt(term.length).putBytes(term).putBytes(searchedValue);
    return ALL + BaseEncoding.base64().encode(hasher.hash().asBytes(), 0, HASH_BYTES);
  }
}
