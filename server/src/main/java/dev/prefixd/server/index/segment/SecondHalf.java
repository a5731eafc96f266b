package dev.prefixd.server.index.segment;

import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.Trie;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The later entries of a segment, which a workspace's helper files while the {@link SegmentWriter}
 * does the earlier ones.
 */
final class SecondHalf implements AutoCloseable {
  private final Workspace work;
  private final WordCounts counts;
  private final TokenFiler filer;

  /** Something that the calling thread does meanwhile. */
  interface Meanwhile {
    void run() throws IOException;
  }

  SecondHalf(Analyzer analyzer, Workspace work) throws IOException {
    this.work = work;
    counts = new WordCounts(work);
    filer = new TokenFiler(analyzer, work, analyzer.countsWords() ? counts : null);
  }

  /**
   * Files the {@link RankedEntry ranked entries} from a number on, while this thread does the first
   * half.
   *
   * @param total is then given the counts of the second half's words
   */
  void file(Supplier<Scan> byRank, int from, @Nullable WordCounts total, Meanwhile firstHalf)
      throws IOException {
    SideTask.Job job =
        steps -> {
          Scan sorted = byRank.get();
          for (int number = 0; sorted.next(); number++, steps.spend(1)) {
            if (number >= from) {
              filer.file(number, RankedEntry.decode(sorted));
            }
          }
        };
    try (SideTask filing = new SideTask(work, job)) {
      firstHalf.run();
      filing.finish();
    }
    if (total != null) {
      total.addAll(counts);
    }
  }

  ListSorter lists() {
    return filer.lists;
  }

  /** As {@link RowWriter#write}, after the rows of the first half. */
  void writeRows(
      Trie dictionary, long origin, ByteSink out, ByteSink positions, Meanwhile firstHalf)
      throws IOException {
    try (Scratch rows = new Scratch(work.blobs());
        Scratch starts = new Scratch(work.blobs());
        SideTask writing =
            new SideTask(
                work, steps -> filer.rows.write(dictionary, 0, rows.sink, starts.sink, steps))) {
      firstHalf.run();
      writing.finish();
      Bytes relative = starts.finish();
      for (long at = 0; at < relative.length(); at += Long.BYTES) {
        positions.writeFixed(out.position() - origin + relative.getLong(at), Long.BYTES);
      }
      rows.copyTo(out);
    }
  }

  @Override
  public void close() throws IOException {
    counts.close();
    filer.close();
  }
}
