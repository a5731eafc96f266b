package dev.prefixd.server.rpc.service;

import com.google.common.util.concurrent.MoreExecutors;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.rpc.access.IndexAccess;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.backend.Quota;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.memory.Lease;
import dev.prefixd.server.rpc.wire.Checks;
import dev.prefixd.server.rpc.wire.Protos;
import dev.prefixd.server.rpc.wire.Statuses;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.LoadResponse;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * One Load. A loader blocks, so every step runs on a blocking thread, in order, and those steps
 * alone touch this object's state. The next message is requested only as the last is consumed,
 * which holds the client to the speed of the disk.
 */
final class LoadStream implements StreamObserver<LoadRequest> {
  /** A decoded message takes many times its size, so only small ones are held two at a time. */
  private static final int MAX_OVERLAPPED_BYTES = 1 << 20;

  private final Backend backend;
  private final Quota loads;
  private final ServerCallStreamObserver<LoadResponse> call;
  private final IndexAccess access = IndexAccess.current();
  private final Executor steps;

  /** Lets a cancellation overtake the steps that are queued. */
  private volatile boolean abandoned;

  private ChangeLog.@Nullable Loader loader;
  private String index = "";
  private boolean replace;
  private boolean keepWeights;
  private long entries;
  private long bytes;
  private boolean holdsQuota;

  LoadStream(Backend backend, Quota loads, StreamObserver<LoadResponse> responses) {
    this.backend = backend;
    this.loads = loads;
    this.call = (ServerCallStreamObserver<LoadResponse>) responses;
    this.steps = MoreExecutors.newSequentialExecutor(backend.blocking());
    call.disableAutoRequest();
    call.setOnCancelHandler(this::abandon);
    call.setOnCloseHandler(this::abandon);
    try {
      var unused = backend.log();
      loads.acquire(1);
    } catch (RuntimeException e) {
      abandoned = true;
      call.onError(Statuses.of(e).asRuntimeException());
      return;
    }
    holdsQuota = true;
    call.request(1);
  }

  @Override
  public void onNext(LoadRequest batch) {
    Lease lease = Lease.retainCurrent();
    step(() -> add(batch));
    submit(lease::release);
  }

  @Override
  public void onCompleted() {
    step(this::commit);
  }

  @Override
  public void onError(Throwable cancellation) {
    abandon();
  }

  private void add(LoadRequest batch) {
    ChangeLog.Loader target = loaderFor(batch);
    bytes += batch.getSerializedSize();
    if (bytes > backend.limits().get(Limit.LOAD_BYTES)) {
      throw backend.limits().exceeded(Limit.LOAD_BYTES);
    }
    boolean overlap = batch.getSerializedSize() <= MAX_OVERLAPPED_BYTES;
    if (overlap) {
      call.request(1);
    }
    List<Entry> added = Protos.entries(batch.getEntriesList(), entries);
    target.add(added);
    entries += added.size();
    if (!overlap) {
      call.request(1);
    }
  }

  private ChangeLog.Loader loaderFor(LoadRequest message) {
    if (loader == null) {
      index = access.resolve("index", message.getIndex());
      replace = message.getReplace();
      keepWeights = message.getKeepWeights();
      loader = backend.log().load(index, replace, keepWeights);
    } else if (!message.getIndex().isEmpty() && !message.getIndex().equals(index)) {
      throw Checks.invalid("index differs from \"" + index + "\", named by the first message");
    } else if (message.getReplace() && !replace) {
      throw Checks.invalid("replace is set in a later message, but not in the first");
    } else if (message.getKeepWeights() && !keepWeights) {
      throw Checks.invalid("keep_weights is set in a later message, but not in the first");
    }
    return loader;
  }

  private void commit() {
    Outcome outcome = loaderFor(LoadRequest.getDefaultInstance()).commit();
    release();
    call.onNext(
        LoadResponse.newBuilder()
            .setLoaded(outcome.count())
            .setDuplicates(entries - outcome.count())
            .setRevision(outcome.revision())
            .build());
    call.onCompleted();
  }

  private void step(Runnable work) {
    submit(
        () -> {
          if (abandoned) {
            return;
          }
          try {
            work.run();
          } catch (RuntimeException | Error e) {
            try {
              release();
            } finally {
              call.onError(Statuses.of(e).asRuntimeException());
            }
          }
        });
  }

  private void abandon() {
    if (!abandoned) {
      abandoned = true;
      submit(this::release);
    }
  }

  /** Runs before the client hears the outcome, so that its next Load finds the place free. */
  private void release() {
    abandoned = true;
    if (!holdsQuota) {
      return;
    }
    holdsQuota = false;
    try {
      if (loader != null) {
        loader.close();
      }
    } finally {
      loader = null;
      loads.release(1);
    }
  }

  private void submit(Runnable task) {
    try {
      steps.execute(task);
    } catch (RejectedExecutionException e) {
      // The server has stopped. No step is running, or it would have taken this one on.
      release();
    }
  }
}
