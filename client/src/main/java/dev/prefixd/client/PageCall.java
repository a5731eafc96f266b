package dev.prefixd.client;

import dev.prefixd.client.Retries.Kind;
import java.util.ArrayList;
import java.util.List;

/** Gathers a limited search into one page. The reader's own calls time out and retry. */
final class PageCall extends Call<Page> {
  private final SearchReader reader;
  private final int limit;
  private final List<Entry> entries = new ArrayList<>();

  PageCall(Session session, SearchReader reader, int limit) {
    super(session, Kind.SLOW, session.timeout);
    if (limit == 0) {
      throw Arguments.invalid("a page needs a limit: use SearchQuery.withLimit");
    }
    this.reader = reader;
    this.limit = limit;
  }

  @Override
  void attempt(long now, long allowedNanos) {
    gather();
  }

  private void gather() {
    reader.next().start(this::add, this::fail);
  }

  private void add(List<dev.prefixd.v1.Entry> batch) {
    batch.forEach(entry -> entries.add(new Entry(entry)));
    if (batch.isEmpty()) {
      succeed(new Page(entries, entries.size() < limit ? null : reader.cursor()));
    } else {
      // Batches that are there at once would otherwise deepen the stack without bound.
      Threads.BLOCKING.execute(this::gather);
    }
  }

  @Override
  void abandon() {
    reader.close();
  }
}
