package dev.prefixd.server.rpc.service;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.index.View;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.backend.CostClass;
import dev.prefixd.server.rpc.backend.StreamSender;
import dev.prefixd.server.rpc.memory.PinnedViews;
import dev.prefixd.server.rpc.wire.Cursors;
import dev.prefixd.server.rpc.wire.Reply;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import io.grpc.Context;
import io.grpc.Status;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One Search: a read that runs once for each batch, always on the view that its first run took.
 * Only the first batch is made on the transport thread; the rest take turns with other streams.
 */
final class SearchStream extends Read<Reply> implements StreamSender.Producer<Reply> {
  /** Small, so that the first results arrive soon, and yet a page of a hundred words fits. */
  private static final int FIRST_BATCH_BYTES = 4 << 10;

  /** Below gRPC's 32 KiB ready threshold, so one batch is built while the last is being written. */
  static final int BATCH_BYTES = 24 << 10;

  /** For the entry that fills a batch, and its cursor, if they are of the usual size. */
  private static final int SPARE_BYTES = 256;

  /** Retryable, so that a client which resumes after a failover does so now too. */
  private static final Status OUTDATED =
      Status.UNAVAILABLE.withDescription(
          "the server needs the memory of the older index that this search was reading; resume it"
              + " from its last cursor");

  private final SearchRequest request;

  private @Nullable StreamSender<Reply> sender;
  private @Nullable View view;
  private PinnedViews.@Nullable Pin pin;
  private @Nullable Iterator<Entry> matches;

  /** The last entry sent. */
  private @Nullable EntryKey position;

  private boolean batchIsEmpty;
  private long remaining;
  private long batchStart;
  private long busyNanos;
  private Status.Code code = Status.Code.CANCELLED;

  SearchStream(Backend backend, SearchRequest request) {
    super(backend, Context.current());
    this.request = request;
    this.remaining = Queries.limitOrAll(request.getLimit());
  }

  @Override
  public void produce(StreamSender<Reply> asking) {
    batchStart = System.nanoTime();
    if (sender == null) {
      sender = asking;
      start(request.getMinRevision(), CostClass.INLINE, this::validate);
    } else {
      runIn(CostClass.BRIEF);
    }
  }

  private Query<Reply> validate() {
    String index = access.resolve("index", request.getIndex());
    SearchQuery query = Queries.search(request);
    return (catalog, watch) -> nextBatch(catalog, index, query);
  }

  private Reply nextBatch(Catalog catalog, String index, SearchQuery query) {
    if (view == null) {
      view = catalog.view(index);
    }
    Iterator<Entry> entries = matches != null ? matches : view.search(rest(query), this);
    int room = position == null ? FIRST_BATCH_BYTES : BATCH_BYTES;
    Reply batch = new Reply(room + SPARE_BYTES);
    Entry last = null;
    try {
      while (remaining > 0 && batch.size() < room && (last == null || !shouldYield())) {
        if (!entries.hasNext()) {
          remaining = 0;
          break;
        }
        last = entries.next();
        batch.add(last);
        remaining--;
      }
      matches = entries;
    } catch (Interruption e) {
      pinView(catalog);
      // The iterator is dead. What it found is kept, and a new one starts after that.
      matches = null;
      if (last == null) {
        throw e;
      }
    }
    if (remaining > 0) {
      pinView(catalog);
    }
    batchIsEmpty = last == null;
    position = last == null ? position : last.key();
    String cursor = position == null ? request.getCursor() : Cursors.encode(position);
    return batch.append(
        SearchResponse.newBuilder().setCursor(cursor).setRevision(view.revision()).build());
  }

  /** Most searches end with their first batch, and are spared this. */
  private void pinView(Catalog catalog) {
    if (pin == null) {
      pin =
          backend
              .memory()
              .pinned()
              .add(catalog, List.of(Objects.requireNonNull(view)), this::evict);
    }
  }

  private void evict() {
    Objects.requireNonNull(sender).stop(OUTDATED);
  }

  private SearchQuery rest(SearchQuery query) {
    return position == null
        ? query
        : new SearchQuery(
            query.match(), query.filter(), query.descending(), query.startAt(), position);
  }

  @Override
  void succeeded(Reply batch) {
    if (remaining > 0) {
      busyNanos += System.nanoTime() - batchStart;
      Objects.requireNonNull(sender).send(batch);
    } else {
      boolean needless = batchIsEmpty && position != null;
      end(needless ? null : batch, Status.OK);
    }
  }

  @Override
  void failed(Status status) {
    end(null, status);
  }

  private void end(@Nullable Reply last, Status status) {
    busyNanos += System.nanoTime() - batchStart;
    code = status.getCode();
    Objects.requireNonNull(sender).end(last, status);
  }

  @Override
  public void close() {
    // Netty can keep a closed stream, and so this object, until its connection next writes.
    view = null;
    matches = null;
    if (pin != null) {
      pin.release();
      pin = null;
    }
    String text = Queries.text(request.getPrefix(), request.getPattern());
    backend.observer().queried("Search", request.getIndex(), text, code, busyNanos);
  }
}
