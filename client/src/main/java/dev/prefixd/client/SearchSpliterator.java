package dev.prefixd.client;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A search as a blocking stream. Closing, draining or dropping the stream ends the search. */
final class SearchSpliterator implements Spliterator<Entry> {
  private final SearchReader reader;
  private final Cleaner.Cleanable closer;
  private List<dev.prefixd.v1.Entry> batch;
  private int position;

  private SearchSpliterator(SearchReader reader) {
    this.reader = reader;
    this.batch = reader.next().await();
    this.closer = Threads.CLEANER.register(this, reader::close);
  }

  /** Waits for the first batch, so that a bad query fails here and the revision is fixed now. */
  static Stream<Entry> stream(SearchReader reader) {
    SearchSpliterator entries = new SearchSpliterator(reader);
    return StreamSupport.stream(entries, false).onClose(entries.closer::clean);
  }

  @Override
  public boolean tryAdvance(Consumer<? super Entry> action) {
    if (position == batch.size() && !batch.isEmpty()) {
      try {
        batch = reader.next().await();
        position = 0;
      } finally {
        Reference.reachabilityFence(this);
      }
    }
    if (batch.isEmpty()) {
      return false;
    }
    action.accept(new Entry(batch.get(position++)));
    return true;
  }

  @Override
  public @Nullable Spliterator<Entry> trySplit() {
    return null;
  }

  @Override
  public long estimateSize() {
    return Long.MAX_VALUE;
  }

  @Override
  public int characteristics() {
    return ORDERED | NONNULL;
  }
}
