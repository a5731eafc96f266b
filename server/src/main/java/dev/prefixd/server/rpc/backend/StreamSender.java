package dev.prefixd.server.rpc.backend;

import com.google.common.util.concurrent.MoreExecutors;
import dev.prefixd.server.rpc.wire.Statuses;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The sending side of a server stream. It asks for a message only when the client has room, and for
 * one at a time, so a reader that stalls costs no thread and at most one message beyond gRPC's own
 * 32 KiB. {@code GuardedCall} ends such a stream in the end.
 */
public final class StreamSender<T> {
  /** The messages of a stream, made on demand. */
  public interface Source<T> {
    /** Returns the next message, or null at the end. What it throws becomes the call's status. */
    @Nullable T next() throws IOException;

    /** Called before all else, with a way to end the stream from any thread. */
    default void onStart(Consumer<Status> stop) {}

    /** Called exactly once, however the stream ends, and never during {@link #next}. */
    default void close() {}
  }

  /** A source that decides for itself where it runs. */
  public interface Producer<T> {
    /** Must lead, on any thread, to one call of {@link #send} or {@link #end}. */
    void produce(StreamSender<T> sender);

    /** As in {@link Source}. */
    default void onStart(Consumer<Status> stop) {}

    /** Called exactly once, and never while a message is being produced. */
    void close();
  }

  private final ServerCallStreamObserver<T> call;
  private final Producer<T> producer;

  // Guarded by this.
  private boolean producing;
  private boolean over;
  private @Nullable Status stopWith;

  private StreamSender(ServerCallStreamObserver<T> call, Producer<T> producer) {
    this.call = call;
    this.producer = producer;
  }

  public static <T> void start(StreamObserver<T> responses, Producer<T> producer) {
    var call = (ServerCallStreamObserver<T>) responses;
    var sender = new StreamSender<>(call, producer);
    call.setOnReadyHandler(sender::pump);
    call.setOnCancelHandler(sender::abandon);
    call.setOnCloseHandler(sender::abandon);
    producer.onStart(sender::stop);
    // The first message does not wait for room, so that a bad request always hears its status.
    synchronized (sender) {
      sender.producing = true;
    }
    producer.produce(sender);
  }

  static <T> void start(StreamObserver<T> responses, Executor executor, Source<T> source) {
    start(responses, new SourceReader<>(source, executor));
  }

  public void send(T message) {
    call.onNext(message);
    boolean abandoned;
    synchronized (this) {
      producing = false;
      abandoned = over;
    }
    if (abandoned) {
      producer.close();
    } else {
      pump();
    }
  }

  /** Ends the stream from outside, as soon as no message is being produced. */
  public void stop(Status status) {
    synchronized (this) {
      stopWith = status;
    }
    pump();
  }

  /** Ends the stream, after a last message if there is one. */
  public void end(@Nullable T last, Status status) {
    synchronized (this) {
      producing = false;
      over = true;
    }
    producer.close();
    if (last != null) {
      call.onNext(last);
    }
    if (status.isOk()) {
      call.onCompleted();
    } else {
      call.onError(status.asRuntimeException());
    }
  }

  private void pump() {
    Status stop;
    synchronized (this) {
      stop = stopWith;
      if (producing || over || (stop == null && !call.isReady())) {
        return;
      }
      producing = true;
    }
    if (stop == null) {
      producer.produce(this);
    } else {
      end(null, stop);
    }
  }

  private void abandon() {
    synchronized (this) {
      boolean closedElsewhere = over || producing;
      over = true;
      if (closedElsewhere) {
        return;
      }
    }
    producer.close();
  }

  private record SourceReader<T>(Source<T> source, Executor executor) implements Producer<T> {
    SourceReader {
      // Also turns a direct executor's recursion into a loop.
      executor = MoreExecutors.newSequentialExecutor(executor);
    }

    @Override
    public void onStart(Consumer<Status> stop) {
      source.onStart(stop);
    }

    @Override
    public void produce(StreamSender<T> sender) {
      try {
        executor.execute(() -> read(sender));
      } catch (RejectedExecutionException e) {
        sender.end(null, Statuses.of(e));
      }
    }

    private void read(StreamSender<T> sender) {
      T message;
      try {
        message = source.next();
      } catch (IOException | RuntimeException | Error e) {
        sender.end(null, Statuses.of(e));
        return;
      }
      if (message == null) {
        sender.end(null, Status.OK);
      } else {
        sender.send(message);
      }
    }

    @Override
    public void close() {
      try {
        executor.execute(source::close);
      } catch (RejectedExecutionException e) {
        source.close();
      }
    }
  }
}
