package dev.prefixd.server.index.segment;

import com.google.common.base.Throwables;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.StreamSink;
import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * The one segment of a wholly new base. Another thread builds it while the base's tries are
 * written, and it is then copied into its place.
 */
public final class EarlySegment implements AutoCloseable {
  private final Workspace work;
  private final Scratch scratch;
  private final WordCounts counts;
  private final CompletableFuture<Bytes> built = new CompletableFuture<>();
  private volatile boolean closed;

  /** Starts to build it from some sorted puts, of which there must be one. */
  public EarlySegment(
      Supplier<Scan> entries,
      Analyzer analyzer,
      BlobStore blobs,
      int bufferBytes,
      StopCheck stopCheck,
      Executor helper)
      throws IOException {
    work = new Workspace(blobs, bufferBytes, new StepCounter(() -> checkWanted(stopCheck)));
    scratch = new Scratch(blobs);
    counts = new WordCounts(work);
    helper.execute(() -> build(entries, analyzer));
  }

  /** Waits for it, and writes what {@link BaseSegments#write} would. */
  public void writeTo(StreamSink out) throws IOException {
    Bytes bytes;
    try {
      bytes = built.join();
    } catch (CompletionException e) {
      Throwable cause = Throwables.getCausalChain(e).get(1);
      Throwables.throwIfInstanceOf(cause, IOException.class);
      Throwables.throwIfUnchecked(cause);
      throw e;
    }
    out.copy(bytes, 0, bytes.length());
    BaseSegments.writeVocabulary(Vocabulary.EMPTY, counts, out);
  }

  /** Stops the other thread, and waits for that. */
  @Override
  public void close() throws IOException {
    closed = true;
    built.handle((bytes, failure) -> true).join();
    try (scratch) {
      counts.close();
    }
  }

  private void build(Supplier<Scan> entries, Analyzer analyzer) {
    try {
      BaseSegments.build(
          entries.get(), analyzer, work, analyzer.countsWords() ? counts : null, scratch.sink);
      built.complete(scratch.finish());
    } catch (IOException | RuntimeException | Error e) {
      built.completeExceptionally(e);
    }
  }

  private void checkWanted(StopCheck stopCheck) {
    if (closed) {
      throw new CancellationException();
    }
    stopCheck.check();
  }
}
