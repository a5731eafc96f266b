package dev.prefixd.server.index.words;

import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.LeafScan;
import dev.prefixd.server.trie.Scan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The segments of a base: a main one, and perhaps a second with the entries put since that was
 * built. Building a segment costs far more than copying one, so a compaction copies the main one
 * for as long as little of it has changed.
 *
 * <p>Each segment is followed by two lists of numbers: its deleted entries, and those that {@link
 * Repeats} has since hidden or shown. The lengths in bytes of these three come last.
 */
public final class BaseSegments {
  /** The main segment is rebuilt once its deletions and the newer entries pass this part of it. */
  private static final int REBUILD_DIVISOR = 16;

  private static final int FOOTER_BYTES = 3 * Long.BYTES;

  private BaseSegments() {}

  /** Opens the segments between two positions. */
  public static List<Segment> read(Bytes bytes, long from, long to) throws IOException {
    List<Segment> segments = new ArrayList<>();
    for (long end = to; end > from; ) {
      long footer = startOf(FOOTER_BYTES, from, end);
      long flippedAt = startOf(bytes.getLong(footer + 2 * Long.BYTES), from, footer);
      long deletedAt = startOf(bytes.getLong(footer + Long.BYTES), from, flippedAt);
      end = startOf(bytes.getLong(footer), from, deletedAt);
      Segment whole = Segment.between(bytes, end, deletedAt);
      segments.add(
          0,
          whole.withFlipped(
              readNumbers(bytes, deletedAt, flippedAt, whole.size()),
              readNumbers(bytes, flippedAt, footer, whole.size())));
    }
    return List.copyOf(segments);
  }

  /** Writes the puts among some leaves as the only segment. */
  public static void build(Scan entries, SegmentWriter writer, ByteSink out) throws IOException {
    long start = out.position();
    writer.write(entries);
    writeEnd(start, IntStream.empty(), IntStream.empty(), out);
  }

  /** Writes the entries of an index that is not empty, for as little work as it can. */
  public static void compact(WordIndex index, Tries tries, SegmentWriter writer, ByteSink out)
      throws IOException {
    List<Segment> segments = index.segments();
    Segment main = segments.get(0);
    long newer = tries.entries().count() - main.live();
    if (main.size() - main.live() + newer > main.size() / REBUILD_DIVISOR) {
      build(tries.entries().scan(), writer, out);
      return;
    }
    long start = out.position();
    main.copyTo(out);
    writeEnd(start, main.deleted(), main.flippedRepeats(), out);
    if (newer > 0) {
      Iterator<Leaf> entries =
          Iterators.concat(
              Iterators.transform(
                  Iterables.skip(segments, 1).iterator(), segment -> segment.entries(tries)));
      build(new LeafScan(() -> entries.hasNext() ? entries.next() : null), writer, out);
    }
  }

  private static void writeEnd(long start, IntStream deleted, IntStream flipped, ByteSink out)
      throws IOException {
    long segmentBytes = out.position() - start;
    for (long length :
        List.of(segmentBytes, writeNumbers(deleted, out), writeNumbers(flipped, out))) {
      out.writeFixed(length, Long.BYTES);
    }
  }

  private static long writeNumbers(IntStream numbers, ByteSink out) throws IOException {
    long start = out.position();
    for (int number : numbers.toArray()) {
      out.writeFixed(number, Integer.BYTES);
    }
    return out.position() - start;
  }

  private static int[] readNumbers(Bytes bytes, long from, long to, int size) throws IOException {
    IntStream.Builder numbers = IntStream.builder();
    long last = -1;
    for (long at = from; at < to; at += Integer.BYTES) {
      long number = bytes.getFixed(at, Integer.BYTES);
      if (number <= last || number >= size) {
        throw new IOException("a segment's list of changed entries is damaged");
      }
      numbers.add((int) number);
      last = number;
    }
    return numbers.build().toArray();
  }

  /** Where a part of some length starts, given its end and the least start that it may have. */
  private static long startOf(long length, long least, long end) throws IOException {
    if (length < 0 || length > end - least) {
      throw new IOException("a part of a segment of words cannot have " + length + " bytes");
    }
    return end - length;
  }
}
