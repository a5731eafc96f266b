package dev.prefixd.server.index.segment;

import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.StreamSink;
import java.io.IOException;
import java.util.function.Supplier;

/**
 * The one segment of a wholly new base. A workspace's helper builds it while the base's tries are
 * written, and it is then copied into its place.
 */
public final class EarlySegment implements AutoCloseable {
  private final Scratch scratch;
  private final WordCounts counts;
  private final SideTask building;

  /** Starts to build it from some sorted puts, of which there must be one. */
  public EarlySegment(Supplier<Scan> entries, Analyzer analyzer, Workspace work)
      throws IOException {
    scratch = new Scratch(work.blobs());
    counts = new WordCounts(work.half());
    WordCounts counted = analyzer.countsWords() ? counts : null;
    building =
        new SideTask(
            work,
            steps ->
                BaseSegments.build(
                    entries.get(), analyzer, work.counting(steps), counted, scratch.sink));
  }

  /** Waits for it, and writes it in the form that {@link BaseSegments#write} does. */
  public void writeTo(StreamSink out) throws IOException {
    // To build it here would lift the limit that the helper's threads put on the heap.
    building.await();
    scratch.copyTo(out);
    BaseSegments.writeVocabulary(Vocabulary.EMPTY, counts, out);
  }

  @Override
  public void close() throws IOException {
    try (scratch;
        counts) {
      building.close();
    }
  }
}
