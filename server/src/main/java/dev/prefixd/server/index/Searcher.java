package dev.prefixd.server.index;

import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.Extent;
import dev.prefixd.server.query.InOrderWalk;
import dev.prefixd.server.query.Matcher;
import dev.prefixd.server.query.Meter;
import dev.prefixd.server.query.PrefixMatcher;
import dev.prefixd.server.query.Selection;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.LeafScan;
import dev.prefixd.server.trie.MergedScan;
import dev.prefixd.server.trie.Scan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds and counts the terms that match, in entry order, across the layers. */
public record Searcher(Layers layers, Meter meter) {
  /** Roughly the nodes that it takes to follow a pointer. */
  private static final int STEPS_PER_POINTER = 8;

  private static final int FIRST_REACH = 16;

  public long count(KeyMatch match) {
    long count = 0;
    for (Layer layer : layers.topDown()) {
      count += new Selection(layer.primary(), Leaf.NO_VALUE, match.matcher(0)).count(meter);
    }
    return count;
  }

  /**
   * A length, in UTF-16 units, that no prefix of {@code key} which is an entry's key exceeds. It
   * spares a search for each prefix of a text that is far longer than the entries.
   */
  public int reach(String key) {
    for (int length = FIRST_REACH; length < key.length(); length *= 2) {
      int end = Character.isLowSurrogate(key.charAt(length)) ? length + 1 : length;
      if (count(new KeyMatch(key.substring(0, end), Extent.PREFIX, null)) == 0) {
        return length;
      }
    }
    return key.length();
  }

  /** The matching leaves, deletions included. */
  public Scan scan(KeyMatch match, boolean descending) {
    return scan(match, descending, null);
  }

  public Scan scan(KeyMatch match, boolean descending, byte @Nullable [] after) {
    List<Scan> scans = new ArrayList<>(3);
    for (Layer layer : layers.topDown()) {
      Selection selection = new Selection(layer.primary(), Leaf.NO_VALUE, match.matcher(0));
      scans.add(new InOrderWalk(selection, descending, after, meter));
    }
    return MergedScan.of(scans, descending);
  }

  /** The matching entries that have one of the {@linkplain #leadingTags leading tags}. */
  public Scan scanTagged(
      KeyMatch match, TagFilter filter, boolean descending, byte @Nullable [] after) {
    List<Scan> scans = new ArrayList<>();
    for (String tag : leadingTags(filter)) {
      byte[] scope = Scope.TERM.under(tag);
      byte[] bound = after == null ? null : Scope.concat(scope, after);
      for (Layer layer : layers.topDown()) {
        Selection selection = new Selection(layer.secondary(), scope, match.matcher(0));
        InOrderWalk pointers = new InOrderWalk(selection, descending, bound, meter);
        scans.add(new LeafScan(() -> nextCurrent(pointers, layer)));
      }
    }
    return MergedScan.of(scans, descending);
  }

  /**
   * The tags to look under, such that every entry that passes the filter has one of them: the
   * rarest of those it must have, or all of those it may have, whichever leads to fewer entries.
   */
  public List<String> leadingTags(TagFilter filter) {
    if (filter.all().isEmpty() || (filter.all().size() == 1 && filter.any().isEmpty())) {
      return filter.all().isEmpty() ? filter.any() : filter.all();
    }
    List<String> leading = filter.any();
    long fewest = leading.isEmpty() ? Long.MAX_VALUE : countTagged(leading);
    for (String tag : filter.all()) {
      long count = countTagged(List.of(tag));
      if (count < fewest) {
        fewest = count;
        leading = List.of(tag);
      }
    }
    return leading;
  }

  private long countTagged(List<String> tags) {
    Matcher everything = new PrefixMatcher("", Extent.PREFIX);
    long count = 0;
    for (String tag : tags) {
      for (Layer layer : layers.topDown()) {
        count += new Selection(layer.secondary(), Scope.TERM.under(tag), everything).count(meter);
      }
    }
    return count;
  }

  private @Nullable Leaf nextCurrent(InOrderWalk pointers, Layer layer) {
    while (pointers.next()) {
      meter.spend(STEPS_PER_POINTER);
      Leaf entry = pointers.follow(layer.primary());
      if (!layers.isShadowed(entry.key(), layer)) {
        return entry;
      }
    }
    return null;
  }
}
