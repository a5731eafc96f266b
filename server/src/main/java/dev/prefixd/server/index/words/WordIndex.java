package dev.prefixd.server.index.words;

import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.index.blobs.HeapBlobStore;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.LeafScan;
import dev.prefixd.server.trie.StreamSink;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The segments of a word index at one moment. Every entry is live in exactly one. Immutable.
 *
 * <p>The base's segments come first. A write marks the entries that it replaces as deleted, and
 * puts the new ones in a small segment on the heap. It merges that with the last segments while
 * they are of a like size, so that there are only a few.
 *
 * @param inBase how many of the segments are the base's
 */
public record WordIndex(Synonyms synonyms, List<Segment> segments, int inBase) {
  /** That of every other kind of index. */
  public static final WordIndex NONE = new WordIndex(Synonyms.NONE, List.of(), 0);

  private static final int MERGE_RATIO = 4;

  /** Bounds the time that a write spends on merging. Larger segments wait for {@link #repack}. */
  private static final int MAX_MERGED_BY_A_WRITE = 2048;

  private static final BlobStore HEAP = new HeapBlobStore();

  /** The heap that the segments outside the base hold. */
  public long pendingBytes() {
    long bytes = 0;
    for (int i = inBase; i < segments.size(); i++) {
      bytes += segments.get(i).bytes();
    }
    return bytes;
  }

  /** Whether a merge is due that is too large for a write, and so left to {@link #repack}. */
  public boolean isFragmented() {
    return firstOverdue() < segments.size();
  }

  /**
   * The next version.
   *
   * @param tries those of the next version
   */
  public WordIndex edit(List<Leaf> removed, List<Leaf> added, Tries tries) throws IOException {
    List<Segment> next = new ArrayList<>(segments);
    List<Leaf> left = new ArrayList<>(removed);
    for (int i = next.size() - 1; i >= 0 && !left.isEmpty(); i--) {
      next.set(i, delete(next.get(i), left));
      if (next.get(i).live() == 0 && i >= inBase) {
        next.remove(i);
      }
    }
    int from = firstToMerge(next, next.size(), added.size(), MAX_MERGED_BY_A_WRITE);
    return merge(next, from, added, tries);
  }

  /** The same entries, with the overdue merges done. */
  public WordIndex repack(Tries tries) throws IOException {
    int from = firstOverdue();
    int size = segments.stream().skip(from).mapToInt(Segment::live).sum();
    from = firstToMerge(segments, from, size, Integer.MAX_VALUE);
    return merge(new ArrayList<>(segments), from, List.of(), tries);
  }

  /** The first segment that is due to be merged with all after it, and too large for a write. */
  private int firstOverdue() {
    int first = segments.size();
    long after = 0;
    for (int i = segments.size() - 1; i >= inBase; i--) {
      int live = segments.get(i).live();
      first = live <= MERGE_RATIO * after && live + after > MAX_MERGED_BY_A_WRITE ? i : first;
      after += live;
    }
    return first;
  }

  /** Goes back from a place over the segments that are of a like size with all those after them. */
  private int firstToMerge(List<Segment> all, int end, int entriesAfter, int maxEntries) {
    int from = end;
    for (long size = entriesAfter; from > inBase; from--) {
      int more = all.get(from - 1).live();
      if (more > MERGE_RATIO * size || more + size > maxEntries) {
        break;
      }
      size += more;
    }
    return from;
  }

  /** Deletes from a segment those of some entries that it holds, and takes them off the list. */
  private static Segment delete(Segment segment, List<Leaf> entries) {
    Map<Integer, Leaf> held = new HashMap<>();
    entries.removeIf(
        entry -> {
          int number = segment.numberOf(entry);
          return number >= 0 && held.put(number, entry) == null;
        });
    return held.isEmpty() ? segment : segment.without(held);
  }

  /** Replaces the segments from one on with a new one, which has some more entries too. */
  private WordIndex merge(List<Segment> next, int from, List<Leaf> added, Tries tries)
      throws IOException {
    List<Leaf> entries = new ArrayList<>(added);
    List<Segment> merged = next.subList(from, next.size());
    merged.forEach(segment -> segment.entries(tries).forEachRemaining(entries::add));
    merged.clear();
    if (!entries.isEmpty()) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      StreamSink out = new StreamSink(bytes);
      new SegmentWriter(HEAP, Integer.MAX_VALUE, new StepCounter(StopCheck.NONE), out)
          .write(LeafScan.of(entries));
      out.flush();
      next.add(Segment.between(Bytes.of(bytes.toByteArray()), 0, bytes.size()));
    }
    return new WordIndex(synonyms, List.copyOf(next), inBase);
  }
}
