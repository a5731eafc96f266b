package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import dev.prefixd.client.Retries.Kind;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.LoadResponse;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.Status;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One Load stream, fed by one thread that waits whenever the server has no room. */
final class Upload extends Rpc<LoadRequest, LoadResponse> {
  private static final int BATCH_BYTES = 128 << 10;

  /** A slow source must not look like a stalled stream to the server. */
  private static final long MAX_LINGER = TimeUnit.SECONDS.toNanos(1);

  private final Call<Upload> opening;
  private final AtomicBoolean settledOpening = new AtomicBoolean();

  /** Permits stand in for a monitor, which would be held across calls into gRPC. */
  private final Semaphore changes = new Semaphore(0);

  private volatile @Nullable LoadResponse response;
  private volatile @Nullable Status ended;
  private volatile boolean serverChecked;

  private Upload(Call<Upload> opening) {
    super(opening.session, PrefixSearchServiceGrpc.getLoadMethod(), opening.context, Route.ANY);
    this.opening = opening;
  }

  /**
   * Sends a header and then a source. Only opening the stream is retried, since a source can be
   * read once. The limit, if any, is for the whole load.
   */
  static LoadResult run(
      Session session, @Nullable Duration limit, LoadRequest header, Iterable<Entry> source) {
    long newestWhenSent = session.revisions.newest();
    Upload upload = new Opening(session, limit).await();
    try {
      upload.send(header);
      upload.sendAll(source);
      LoadResponse response = upload.finish();
      session.revisions.wrote(response.getRevision(), newestWhenSent);
      return new LoadResult(response);
    } finally {
      // Unless the load has ended, this is what keeps the server from applying a part of it.
      upload.cancel();
    }
  }

  private void sendAll(Iterable<Entry> source) {
    LoadRequest.Builder batch = LoadRequest.newBuilder();
    int bytes = 0;
    long sentAt = System.nanoTime();
    for (Entry entry : source) {
      batch.addEntries(entry.message);
      bytes += Batches.sizeInRequest(entry.message);
      if (bytes >= BATCH_BYTES || System.nanoTime() - sentAt > MAX_LINGER) {
        send(batch.build());
        batch.clear();
        bytes = 0;
        sentAt = System.nanoTime();
      }
    }
    if (bytes > 0) {
      send(batch.build());
    }
  }

  private void send(LoadRequest request) {
    checkSize(request);
    String feature = serverChecked ? null : Features.newIn(request);
    if (feature != null) {
      awaitVersionCheck(feature);
    }
    waitUntil(() -> ended != null || call().isReady());
    if (ended != null) {
      throw failure();
    }
    call().sendMessage(request);
  }

  private void awaitVersionCheck(String feature) {
    opening.session.versions.require(
        this,
        feature,
        () -> {
          serverChecked = true;
          changes.release();
        });
    waitUntil(() -> ended != null || serverChecked);
  }

  private LoadResponse finish() {
    // The last chance to keep a load that was cancelled from being applied.
    waitUntil(() -> true);
    call().halfClose();
    waitUntil(() -> ended != null);
    LoadResponse received = response;
    if (received == null) {
      throw failure();
    }
    return received;
  }

  private PrefixException failure() {
    if (opening.session.isClosed()) {
      return Session.closedFailure();
    }
    return PrefixException.of(Retries.streamEnded(requireNonNull(ended), false));
  }

  private void waitUntil(BooleanSupplier condition) {
    try {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      while (!condition.getAsBoolean()) {
        changes.acquire();
      }
    } catch (InterruptedException e) {
      throw Call.interrupted(e);
    }
  }

  @Override
  public void onReady() {
    if (settledOpening.compareAndSet(false, true)) {
      opening.succeed(this);
    }
    changes.release();
  }

  @Override
  void onResponse(LoadResponse message) {
    response = message;
  }

  @Override
  void onEnd(Status status) {
    ended = status;
    changes.release();
    failOpening(Retries.streamEnded(status, false));
  }

  private void failOpening(Status status) {
    if (settledOpening.compareAndSet(false, true)) {
      cancel();
      opening.attemptFailed(status, route);
    }
  }

  /** Succeeds once a stream is on a connection and has room. */
  private static final class Opening extends Call<Upload> {
    private final @Nullable Duration limit;
    private volatile @Nullable Upload current;

    Opening(Session session, @Nullable Duration limit) {
      super(session, Kind.SLOW, limit == null ? session.timeout : limit);
      this.limit = limit;
    }

    @Override
    void attempt(long now, long allowedNanos) {
      Upload upload = new Upload(this);
      current = upload;
      upload.open(limit == null ? NO_DEADLINE : allowedNanos, 2);
      Threads.Timer timer =
          Threads.after(allowedNanos, () -> upload.failOpening(Status.DEADLINE_EXCEEDED));
      var unused = whenComplete((opened, failure) -> timer.cancel());
      if (isCancelled()) {
        upload.cancel();
      }
    }

    @Override
    void abandon() {
      Upload upload = current;
      if (upload != null) {
        upload.cancel();
      }
    }
  }
}
