package dev.prefixd.server.index.words;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.io.BaseEncoding;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Limits;
import dev.prefixd.server.trie.Leaf;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Lets a {@code distinct} query pass over the thousands of ids that a term may have.
 *
 * <p>Entries with the same term, aliases and tags form a <em>group</em>: every query matches,
 * filters and boosts them alike. A <em>repeat</em> is one that an earlier entry of its group and
 * segment outranks. It stays hidden from such queries until all that outrank it have been deleted.
 * To hide fewer entries than that is never wrong.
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

    /** Gives the tokens that an entry has if it is a repeat. */
    void forEachToken(Entry entry, Consumer<String> sink) {
      // A term has at most one entry without an id, which is not worth a hash for every entry.
      if (entry.id().isEmpty()) {
        return;
      }
      String group = groupOf(entry);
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
  static Exclusions in(Segment segment) {
    Postings all = segment.listOf(ALL);
    int first = all.advance(0);
    return first == Postings.END
        ? Exclusions.NONE
        : Exclusions.NONE.flip(
            IntStream.iterate(first, n -> n != Postings.END, n -> all.advance(n + 1)),
            segment.size());
  }

  /**
   * Hides some entries that have just been deleted, and shows the next of each one's group.
   *
   * @param deleted by their numbers
   * @param deletions all of the segment's, these included
   */
  static Exclusions afterDeleting(
      Map<Integer, Leaf> deleted, Exclusions hidden, Exclusions deletions, Segment segment) {
    Set<Integer> flipped = new HashSet<>();
    deleted.forEach(
        (number, leaf) -> {
          if (!hidden.excludes(number)) {
            flipped.add(number);
            Postings group = segment.listOf(groupOf(EntryLeaves.decode(leaf)));
            int next = deletions.removeFrom(group).advance(number);
            if (next != Postings.END && hidden.excludes(next)) {
              flipped.add(next);
            }
          }
        });
    return hidden.flip(flipped.stream().mapToInt(Integer::intValue), segment.size());
  }

  /** A boost may round two weights to one score, and the lighter may then win the tie. */
  private static boolean leadsUnderAnyBoost(double weight, double later) {
    return weight == later
        || (Double.isFinite(weight * Limits.MAX_BOOST_FACTOR)
            && weight - later >= SAFE_ULPS * Math.ulp(weight));
  }

  private static String groupOf(Entry entry) {
    Hasher hasher = Hashing.sha256().newHasher();
    for (List<String> texts : List.of(List.of(entry.term()), entry.aliases(), entry.tags())) {
      hasher.putInt(texts.size());
      texts.forEach(text -> hasher.putInt(text.length()).putString(text, UTF_8));
    }
    return ALL + BaseEncoding.base64().encode(hasher.hash().asBytes(), 0, HASH_BYTES);
  }
}
