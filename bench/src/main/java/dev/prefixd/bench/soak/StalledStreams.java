package dev.prefixd.bench.soak;

import dev.prefixd.bench.soak.Findings.Event;
import dev.prefixd.bench.soak.Oracle.Hit;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Holds searches of the whole index open without reading them. A client that is not reading cannot
 * tell that the server has ended its stream, so each is replaced after a random time, for some
 * before the stall timeout and for some after it. Now and then it reads on in one, which must still
 * show the revision it began at.
 */
final class StalledStreams implements Client {
  private static final int STREAMS_PER_CONNECTION = 100;

  /** HTTP/2's own default. gRPC's larger one would hide the stall in this process's buffers. */
  private static final int WINDOW_BYTES = 65_535;

  /** More than the window and the server's buffers hold, so most are made after the stall. */
  private static final int ENTRIES_CHECKED = 20_000;

  private static final long PAUSE_MILLIS = 200;
  private static final long PATIENCE_MINUTES = 2;
  private static final int OPENED_AT_ONCE = 20;

  private final SplittableRandom random = new SplittableRandom(4);
  private final List<ManagedChannel> connections = new ArrayList<>();
  private final Semaphore openings = new Semaphore(OPENED_AT_ONCE);
  private final SoakContext context;
  private final @Nullable Stalled[] streams;

  StalledStreams(SoakContext context, int count) {
    this.context = context;
    this.streams = new Stalled[count];
    for (int i = 0; i < count; i += STREAMS_PER_CONNECTION) {
      connections.add(
          NettyChannelBuilder.forTarget(context.server().address())
              .usePlaintext()
              .flowControlWindow(WINDOW_BYTES)
              .directExecutor()
              .build());
    }
  }

  /** Opens the streams that are missing or expired, as fast as the server begins to answer. */
  void fill() throws InterruptedException {
    for (int i = 0; i < streams.length; i++) {
      Stalled stream = streams[i];
      if (stream == null || System.nanoTime() - stream.expiryNanos > 0) {
        if (!openings.tryAcquire(PATIENCE_MINUTES, TimeUnit.MINUTES)) {
          throw new IllegalStateException("new searches get no answer");
        }
        if (stream != null) {
          stream.call.cancel("replaced", null);
        }
        streams[i] = new Stalled(connections.get(i / STREAMS_PER_CONNECTION), i % 2 == 1);
      }
    }
  }

  @Override
  public void step() throws InterruptedException {
    fill();
    Thread.sleep(PAUSE_MILLIS);
    int chosen = random.nextInt(streams.length);
    Stalled stream = streams[chosen];
    streams[chosen] = null;
    if (stream != null) {
      resume(stream);
    }
  }

  private void resume(Stalled stream) throws InterruptedException {
    List<Hit> hits = new ArrayList<>();
    long revision = 0;
    while (hits.size() < ENTRIES_CHECKED) {
      Optional<SearchResponse> batch = stream.read();
      if (batch.isEmpty()) {
        break;
      }
      revision = hits.isEmpty() ? batch.get().getRevision() : revision;
      batch.get().getEntriesList().forEach(entry -> hits.add(Findings.hit(entry)));
    }
    stream.call.cancel("checked", null);
    if (!hits.isEmpty()) {
      List<Hit> expected =
          context.oracle().inOrder(context.model().all(), stream.descending, hits.size(), revision);
      context.findings().compare("a stalled search", revision, expected, hits);
      context.findings().add(Event.RESUMED_STREAM, 1);
    }
  }

  @Override
  public void close() {
    connections.forEach(ManagedChannel::shutdownNow);
  }

  private final class Stalled extends ClientCall.Listener<SearchResponse> {
    final ClientCall<SearchRequest, SearchResponse> call;
    final boolean descending;
    final BlockingQueue<Optional<SearchResponse>> arrived = new LinkedBlockingQueue<>();
    private boolean answered;
    final long expiryNanos =
        System.nanoTime() + (long) (context.stallTimeout().toNanos() * random.nextDouble(0.5, 1.2));

    Stalled(ManagedChannel connection, boolean descending) {
      this.descending = descending;
      this.call =
          connection.newCall(PrefixSearchServiceGrpc.getSearchMethod(), CallOptions.DEFAULT);
      call.start(this, new Metadata());
      call.sendMessage(SearchRequest.newBuilder().setDescending(descending).build());
      call.halfClose();
    }

    /** The next batch, or none if the stream has ended. */
    Optional<SearchResponse> read() throws InterruptedException {
      call.request(1);
      Optional<SearchResponse> batch = arrived.poll(PATIENCE_MINUTES, TimeUnit.MINUTES);
      if (batch == null) {
        throw new IllegalStateException("a stalled search neither went on nor ended");
      }
      return batch;
    }

    @Override
    public void onHeaders(Metadata headers) {
      answered = true;
      openings.release();
    }

    @Override
    public void onMessage(SearchResponse batch) {
      arrived.add(Optional.of(batch));
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      switch (status.getCode()) {
        // Its end, this client's leaving, or the server's limits.
        case OK, CANCELLED, UNAVAILABLE, RESOURCE_EXHAUSTED -> {}
        default -> context.findings().fault("a stalled search ended with " + status);
      }

      if (!answered) {
        openings.release();
      }
      arrived.add(Optional.empty());
    }
  }
}
