package dev.prefixd.server.rpc.service;

import com.google.common.util.concurrent.MoreExecutors;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.index.View;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.backend.StreamSender;
import dev.prefixd.server.rpc.memory.PinnedViews;
import dev.prefixd.server.store.BackupStream;
import dev.prefixd.server.store.disk.StoreException;
import dev.prefixd.v1.BackupRequest;
import dev.prefixd.v1.BackupResponse;
import dev.prefixd.v1.BackupServiceGrpc;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Streams one checkpoint of the catalog, with its bases, whatever kind of log feeds it. */
public final class BackupService extends BackupServiceGrpc.BackupServiceImplBase {
  /** Each backup keeps the bases and the pending changes of its revision alive. */
  static final int MAX_BACKUPS = 4;

  private static final Status OUTDATED =
      Status.UNAVAILABLE.withDescription(
          "the server needs the memory of the older indexes that this backup was reading; take it"
              + " again, or give the server a larger heap (-Xmx)");

  private final Backend backend;
  private final Semaphore places = new Semaphore(MAX_BACKUPS);

  public BackupService(Backend backend) {
    this.backend = backend;
  }

  @Override
  public void backup(BackupRequest request, StreamObserver<BackupResponse> responses) {
    if (places.tryAcquire()) {
      backend.stream(responses, backend.blocking(), new Chunks(request.getMinRevision()));
    } else {
      responses.onError(
          Status.RESOURCE_EXHAUSTED
              .withDescription(MAX_BACKUPS + " backups are running already; wait for one to end")
              .asRuntimeException());
    }
  }

  private final class Chunks implements StreamSender.Source<BackupResponse> {
    private final Context call = Context.current();
    private final long minRevision;
    private @Nullable BackupStream stream;
    private PinnedViews.@Nullable Pin pin;
    private Consumer<Status> stop = status -> {};
    private long revision;

    Chunks(long minRevision) {
      this.minRevision = minRevision;
    }

    @Override
    public void onStart(Consumer<Status> stop) {
      this.stop = stop;
    }

    @Override
    public @Nullable BackupResponse next() throws IOException {
      if (stream == null) {
        Catalog catalog = backend.log().catalog();
        awaitRevision(catalog);
        Checkpoint checkpoint = catalog.checkpoint();
        revision = checkpoint.revision();
        stream = new BackupStream(checkpoint);
        pin = backend.memory().pinned().add(catalog, views(catalog), () -> stop.accept(OUTDATED));
      }
      try {
        ByteString chunk = stream.next();
        return chunk == null
            ? null
            : BackupResponse.newBuilder().setChunk(chunk).setRevision(revision).build();
      } catch (StoreException e) {
        throw Status.DATA_LOSS.withDescription(e.getMessage()).asRuntimeException();
      }
    }

    private void awaitRevision(Catalog catalog) {
      Future<?> reached = catalog.whenReached(minRevision < 0 ? Long.MAX_VALUE : minRevision);
      call.addListener(ended -> reached.cancel(false), MoreExecutors.directExecutor());
      try {
        Uninterruptibles.getUninterruptibly(reached, backend.limits().stallTimeout());
      } catch (CancellationException | ExecutionException | TimeoutException e) {
        reached.cancel(false);
        throw Status.DEADLINE_EXCEEDED
            .withDescription(
                "min_revision is %s, and the server is still at revision %d"
                    .formatted(Long.toUnsignedString(minRevision), catalog.revision()))
            .asRuntimeException();
      }
    }

    @Override
    public void close() {
      stream = null;
      if (pin != null) {
        pin.release();
        pin = null;
      }
      places.release();
    }
  }

  /** These hold the memory that a checkpoint taken a moment before does. */
  private static List<View> views(Catalog catalog) {
    List<View> views = new ArrayList<>();
    for (IndexStats index : catalog.stats()) {
      try {
        views.add(catalog.view(index.name()));
      } catch (RejectedException deletedMeanwhile) {
        // One index goes uncounted, which beats failing the backup.
      }
    }
    return views;
  }
}
