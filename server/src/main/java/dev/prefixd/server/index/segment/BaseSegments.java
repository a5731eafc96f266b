package dev.prefixd.server.index.segment;

import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.StreamSink;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.edit.MergedScan;
import dev.prefixd.server.trie.edit.TrieEditor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The segments of a base: a main one, and perhaps a second with the entries put since that was
 * built. Building a segment costs far more than copying one, so a new base copies the main one for
 * as long as little of it has changed.
 *
 * <p>Each segment is followed by three lists: its deleted entries, those that {@link Repeats} has
 * since hidden or shown, and the reweighted ones with their weights. Then come the lengths in bytes
 * of these four. The vocabulary follows the last segment, and then the position where it starts.
 */
public final class BaseSegments {
  /** The main segment is rebuilt once its deletions and the newer entries pass this part of it. */
  private static final int REBUILD_DIVISOR = 16;

  /** Past this part of the main segment, its reweighted entries count as deleted and newer. */
  private static final int REWEIGHTED_DIVISOR = 4;

  /** So do they if they would take more heap than a sort does. This is about what one takes. */
  private static final int BYTES_PER_REWEIGHT = 64;

  private static final int REWEIGHT_BYTES = Integer.BYTES + Double.BYTES;
  private static final int FOOTER_BYTES = 4 * Long.BYTES;
  private static final int DELETIONS_PER_BATCH = 256;

  private BaseSegments() {}

  /** Opens the segments between two positions. */
  public static Segments read(Bytes bytes, long from, long to, Analyzer analyzer)
      throws IOException {
    long rootEnd = startOf(Long.BYTES, from, to);
    Vocabulary vocabulary = new Vocabulary(new Trie(bytes, Trie.Root.before(bytes, rootEnd), null));
    List<Segment> segments = new ArrayList<>();
    for (long end = startOf(rootEnd - bytes.getLong(rootEnd), from, rootEnd); end > from; ) {
      long footer = startOf(FOOTER_BYTES, from, end);
      long weightsAt = startOf(bytes.getLong(footer + 3 * Long.BYTES), from, footer);
      long flippedAt = startOf(bytes.getLong(footer + 2 * Long.BYTES), from, weightsAt);
      long deletedAt = startOf(bytes.getLong(footer + Long.BYTES), from, flippedAt);
      end = startOf(bytes.getLong(footer), from, deletedAt);
      StoredSegment stored = new StoredSegment(bytes, end, deletedAt);
      Segment segment =
          Segment.of(stored)
              .withFlipped(
                  readNumbers(bytes, deletedAt, flippedAt, Integer.BYTES, stored.size()),
                  readNumbers(bytes, flippedAt, weightsAt, Integer.BYTES, stored.size()));
      int[] reweighted = readNumbers(bytes, weightsAt, footer, REWEIGHT_BYTES, stored.size());
      double[] weights = new double[reweighted.length];
      Arrays.setAll(
          weights,
          i ->
              Double.longBitsToDouble(
                  bytes.getLong(weightsAt + (long) i * REWEIGHT_BYTES + Integer.BYTES)));
      segments.add(0, segment.withWeights(reweighted, weights, analyzer));
    }
    return new Segments(analyzer, List.copyOf(segments), segments.size(), vocabulary);
  }

  /**
   * Writes the segments of an index with some changes applied, for as little work as it can.
   *
   * @param changes sorted puts and deletions, which it may scan more than once
   * @param entries how many the index has afterwards; at least one
   */
  public static void write(
      Segments from,
      Tries tries,
      Supplier<Scan> changes,
      long entries,
      Workspace work,
      StreamSink out)
      throws IOException {
    Analyzer analyzer = from.analyzer();
    try (WordCounts counts = new WordCounts(work)) {
      boolean kept =
          !from.list().isEmpty() && keepMain(from, tries, changes, entries, counts, work, out);
      if (!kept) {
        Scan all = MergedScan.of(List.of(changes.get(), tries.entries().scan()), false);
        build(all, analyzer, work, analyzer.countsWords() ? counts : null, out);
      }
      writeVocabulary(kept ? from.vocabulary() : Vocabulary.EMPTY, counts, out);
    }
  }

  static void writeVocabulary(Vocabulary old, WordCounts counts, StreamSink out)
      throws IOException {
    long start = out.position();
    TrieEditor.write(old.trie(), counts.appliedTo(old), TrieEditor.Listener.NONE, out);
    out.writeFixed(start, Long.BYTES);
  }

  /** Copies the main segment and builds the second; or does nothing, if too much has changed. */
  private static boolean keepMain(
      Segments from,
      Tries tries,
      Supplier<Scan> changes,
      long entries,
      WordCounts counts,
      Workspace work,
      ByteSink out)
      throws IOException {
    List<Segment> segments = new ArrayList<>(from.list());
    long size = segments.get(0).stored().size();
    long reweighted = segments.get(0).reweights().count();
    boolean moves =
        reweighted > Math.min(size / REWEIGHTED_DIVISOR, work.bufferBytes() / BYTES_PER_REWEIGHT);
    long live = segments.get(0).live() - (moves ? reweighted : 0);
    long stale = size - live + tries.entries().count() - live;
    for (Scan scan = changes.get(); stale <= size / REBUILD_DIVISOR && scan.next(); ) {
      stale += scan.weight() == Leaf.DELETED ? 1 : 2;
    }
    if (stale > size / REBUILD_DIVISOR) {
      return false;
    }
    deleteChanged(segments, from.analyzer(), tries, changes.get(), counts, work);
    Segment main = segments.get(0);
    List<Scan> newer = new ArrayList<>(List.of(changes.get()));
    segments.stream().skip(1).forEach(segment -> newer.add(segment.scan(tries)));
    if (moves) {
      newer.add(main.scanReweighted(tries));
      main = main.withoutReweighted();
    }
    long start = out.position();
    main.stored().copyTo(out);
    writeEnd(start, main, out);
    if (entries > main.live()) {
      build(MergedScan.of(newer, false), from.analyzer(), work, null, out);
    }
    return true;
  }

  /** Deletes the entries that some changes replace, and counts the words of both. */
  private static void deleteChanged(
      List<Segment> segments,
      Analyzer analyzer,
      Tries tries,
      Scan changes,
      WordCounts counts,
      Workspace work)
      throws IOException {
    List<Leaf> olds = new ArrayList<>();
    long bytes = 0;
    for (boolean more = changes.next(); more; work.steps().spend(1)) {
      Leaf now = changes.leaf();
      Leaf old = tries.entryOrDeletion(now.key());
      olds.add(old);
      bytes += old.key().length + old.value().length;
      if (analyzer.countsWords()) {
        counts.change(old, now, analyzer);
      }
      more = changes.next();
      if (!more || olds.size() == DELETIONS_PER_BATCH || bytes > work.sortBytes()) {
        Segments.forEachHolder(segments, olds, (segment, held) -> segment.without(held, analyzer));
        olds.clear();
        bytes = 0;
      }
    }
  }

  static void build(
      Scan entries, Analyzer analyzer, Workspace work, @Nullable WordCounts counts, ByteSink out)
      throws IOException {
    long start = out.position();
    SegmentWriter.write(entries, analyzer, work, counts, out);
    writeEnd(start, null, out);
  }

  /** Writes what has become of a segment's entries; for one that is new, null. */
  private static void writeEnd(long start, @Nullable Segment segment, ByteSink out)
      throws IOException {
    long[] lengths = {out.position() - start, 0, 0, 0};
    if (segment != null) {
      lengths[1] = writeNumbers(segment.deleted(), null, out);
      lengths[2] = writeNumbers(segment.flippedRepeats(), null, out);
      IntStream live =
          segment.reweights().numbers().filter(n -> !segment.exclusions(false).excludes(n));
      lengths[3] = writeNumbers(live, segment.reweights(), out);
    }
    for (long length : lengths) {
      out.writeFixed(length, Long.BYTES);
    }
  }

  private static long writeNumbers(IntStream numbers, @Nullable Reweights weights, ByteSink out)
      throws IOException {
    long start = out.position();
    for (int number : numbers.toArray()) {
      out.writeFixed(number, Integer.BYTES);
      if (weights != null) {
        out.writeFixed(Double.doubleToRawLongBits(weights.weight(number)), Double.BYTES);
      }
    }
    return out.position() - start;
  }

  /** Reads the ascending numbers with which records of one width start. */
  private static int[] readNumbers(Bytes bytes, long from, long to, int width, int size)
      throws IOException {
    IntStream.Builder numbers = IntStream.builder();
    long last = -1;
    for (long at = from; at < to; at += width) {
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
