package dev.prefixd.server.index.segment;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.trie.Arena;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.edit.LeafScan;
import dev.prefixd.server.trie.edit.MergedScan;
import dev.prefixd.server.trie.edit.TrieEditor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ObjLongConsumer;

/**
 * The segments of a word or relevance index at one moment. Every entry is live in exactly one.
 * Immutable.
 *
 * <p>The base's segments come first. A write that leaves all that is searched as it was only notes
 * the new weight. Any other marks the old entry as deleted, and puts the new one in a small segment
 * on the heap. It merges that with the last segments while they are of a like size, so that there
 * are only a few.
 *
 * @param inBase how many of the segments are the base's
 */
public record Segments(Analyzer analyzer, List<Segment> list, int inBase, Vocabulary vocabulary) {
  /**
   * A segment is merged with those after it unless it has over so many times their entries. A lower
   * ratio rewrites an entry less often, but leaves each query more segments to open.
   */
  private static final int MERGE_RATIO = 2;

  /** Bounds the time that a write spends on merging. Larger segments wait for {@link #repack}. */
  private static final int MAX_BYTES_MERGED_BY_A_WRITE = 256 << 10;

  /** The most heap that a byte of text takes while it is filed: Han, whose every letter is new. */
  private static final int HEAP_PER_BYTE_OF_TEXT = 24;

  /** About the bytes of a segment for each byte of its text. */
  private static final int BYTES_PER_BYTE_OF_TEXT = 4;

  public static Segments empty(Analyzer analyzer) {
    return new Segments(analyzer, List.of(), 0, Vocabulary.EMPTY);
  }

  /** The heap that the segments outside the base hold. */
  public long pendingBytes() {
    long bytes = 0;
    for (int i = inBase; i < list.size(); i++) {
      bytes += list.get(i).stored().length();
    }
    return bytes;
  }

  /** Gives the stored part of each segment outside the base, and the heap that it holds. */
  public void forEachPending(ObjLongConsumer<Object> action) {
    for (Segment segment : list.subList(inBase, list.size())) {
      action.accept(segment.stored(), segment.stored().length());
    }
  }

  /** Whether a merge is due that is too large for a write, and so left to {@link #repack}. */
  public boolean isFragmented() {
    return firstOverdue() < list.size();
  }

  /** An empty batch of changes to these segments. */
  public Changes newChanges() {
    return new Changes();
  }

  /** Changes to entries, sorted by what they ask of the segments. */
  public final class Changes {
    private final List<Leaf> reweighted = new ArrayList<>(0);
    private final List<Leaf> olds = new ArrayList<>(0);
    private final List<Leaf> news = new ArrayList<>(0);
    private int puts;
    private long textBytes;

    private Changes() {}

    /**
     * Adds a change, after those to lower keys. Either leaf may be a deletion.
     *
     * @return the most heap that applying it takes
     */
    public long add(Leaf old, Leaf now) {
      boolean stays =
          !old.isDeletion()
              && !now.isDeletion()
              && (old.value().length == 0) == (now.value().length == 0);
      if (stays && Arrays.equals(old.value(), now.value())) {
        reweighted.add(now);
        return 0;
      }
      byte[] before = searchedValue(old);
      byte[] after = searchedValue(now);
      if (stays && Arrays.equals(before, after)) {
        if (old.weight() != now.weight()) {
          reweighted.add(now);
        }
        return 0;
      }
      olds.add(old);
      news.add(now);
      long added = now.isDeletion() ? 0 : now.key().length + after.length;
      long uncounted =
          old.isDeletion() || !analyzer.countsWords() ? 0 : old.key().length + before.length;
      puts += now.isDeletion() ? 0 : 1;
      textBytes += added;
      return HEAP_PER_BYTE_OF_TEXT * (added + uncounted);
    }

    /**
     * The next version of the segments.
     *
     * @param tries those of the next version
     * @param arena takes the changes to the vocabulary
     */
    public Segments apply(Tries tries, Arena arena) throws IOException {
      List<Segment> next = new ArrayList<>(list);
      forEachHolder(next, reweighted, (segment, held) -> segment.reweighted(held, analyzer));
      if (news.isEmpty()) {
        return new Segments(analyzer, List.copyOf(next), inBase, vocabulary);
      }
      forEachHolder(next, olds, (segment, held) -> segment.without(held, analyzer));
      next.subList(inBase, next.size()).removeIf(segment -> segment.live() == 0);
      if (puts > 0) {
        merge(next, firstToMerge(next), news, tries);
      }
      return new Segments(analyzer, List.copyOf(next), inBase, recount(arena));
    }

    /** The first of the last segments that this write merges with its puts. */
    private int firstToMerge(List<Segment> segments) {
      long entries = puts;
      long bytes = textBytes * BYTES_PER_BYTE_OF_TEXT;
      int from = segments.size();
      for (; from > inBase; from--) {
        Segment segment = segments.get(from - 1);
        bytes += liveBytes(segment);
        if (segment.live() > MERGE_RATIO * entries || bytes > MAX_BYTES_MERGED_BY_A_WRITE) {
          break;
        }
        entries += segment.live();
      }
      return from;
    }

    private Vocabulary recount(Arena arena) throws IOException {
      if (!analyzer.countsWords()) {
        return vocabulary;
      }
      try (WordCounts counts = new WordCounts(Workspace.onHeap())) {
        for (int i = 0; i < olds.size(); i++) {
          counts.change(olds.get(i), news.get(i), analyzer);
        }
        List<Leaf> words = new ArrayList<>();
        for (Scan scan = counts.appliedTo(vocabulary); scan.next(); ) {
          words.add(scan.leaf());
        }
        return words.isEmpty()
            ? vocabulary
            : new Vocabulary(TrieEditor.edit(vocabulary.trie(), words, arena));
      }
    }

    private byte[] searchedValue(Leaf leaf) {
      return leaf.value().length == 0
          ? Leaf.NO_VALUE
          : EntryLeaves.value(analyzer.searchedPart(EntryLeaves.decode(leaf)));
    }
  }

  /** The same entries, with the overdue merges done and the vocabulary moved to a new arena. */
  public Segments repack(Tries tries, Arena arena) throws IOException {
    List<Segment> next = new ArrayList<>(list);
    int from = firstOverdue();
    if (from < list.size()) {
      merge(next, from, List.of(), tries);
    }
    return new Segments(
        analyzer,
        List.copyOf(next),
        inBase,
        new Vocabulary(TrieEditor.repack(vocabulary.trie(), arena)));
  }

  /** Replaces each segment that holds some of the entries. It is given those, by their numbers. */
  static void forEachHolder(
      List<Segment> segments,
      List<Leaf> entries,
      BiFunction<Segment, Map<Integer, Leaf>, Segment> change) {
    List<Leaf> left = new ArrayList<>(entries);
    left.removeIf(Leaf::isDeletion);
    // Most entries are in the first segment.
    for (int i = 0; i < segments.size() && !left.isEmpty(); i++) {
      Segment segment = segments.get(i);
      Map<Integer, Leaf> held = new HashMap<>();
      left.removeIf(
          entry -> {
            int number = segment.numberOf(entry.key());
            return number >= 0 && held.put(number, entry) == null;
          });
      if (!held.isEmpty()) {
        segments.set(i, change.apply(segment, held));
      }
    }
  }

  /** The first segment that is due to be merged with all after it, and too large for a write. */
  private int firstOverdue() {
    int first = list.size();
    long entriesAfter = 0;
    long bytes = 0;
    for (int i = list.size() - 1; i >= inBase; i--) {
      Segment segment = list.get(i);
      bytes += liveBytes(segment);
      if (segment.live() <= MERGE_RATIO * entriesAfter && bytes > MAX_BYTES_MERGED_BY_A_WRITE) {
        first = i;
      }
      entriesAfter += segment.live();
    }
    return first;
  }

  private static long liveBytes(Segment segment) {
    return segment.stored().length() * segment.live() / segment.stored().size();
  }

  /** Replaces the segments from one on with a new one, which has the puts among some leaves too. */
  private void merge(List<Segment> next, int from, List<Leaf> changes, Tries tries)
      throws IOException {
    List<Segment> merged = next.subList(from, next.size());
    List<Scan> scans = new ArrayList<>(List.of(LeafScan.of(changes)));
    merged.forEach(segment -> scans.add(segment.scan(tries)));
    Workspace work = Workspace.onHeap();
    try (Scratch scratch = new Scratch(work.blobs())) {
      SegmentWriter.write(MergedScan.of(scans, false), analyzer, work, null, scratch.sink);
      Bytes bytes = scratch.finish();
      merged.clear();
      next.add(Segment.of(new StoredSegment(bytes, 0, bytes.length())));
    }
  }
}
