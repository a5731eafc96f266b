package dev.prefixd.server.rpc.service;

import dev.prefixd.server.model.Limits;
import dev.prefixd.server.rpc.access.IndexAccess;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.transport.NettyTransport;
import dev.prefixd.server.rpc.wire.Statuses;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SingleWrite;
import dev.prefixd.v1.WriteError;
import dev.prefixd.v1.WriteRequest;
import dev.prefixd.v1.WriteResponse;
import dev.prefixd.v1.WriteResult;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;

/**
 * One Write call. Each write takes the path of the unary call that it stands for, so the two share
 * their checks and limits. The stream reads on until it has as many writes under way as a
 * connection may have calls.
 *
 * <p>A message costs gRPC more than a write costs us. So the log's thread only queues each result,
 * and the transport thread sends all that it finds there as one message.
 */
final class WriteStream extends SequencedStream<WriteRequest, WriteResponse> {
  /** An Increment answers with its entry, and many of those could pass a client's limit. */
  private static final int FULL_RESPONSE_BYTES = 32 << 10;

  private static final int LARGE_RESULT_BYTES = 1 << 10;

  private final EntryWrites writes;
  private final IndexAccess access = IndexAccess.current();
  private final CarriedCalls carried = CarriedCalls.KEY.get();
  private final Executor transport = NettyTransport.ownLoop();
  private final Queue<WriteResult> results = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean sendDue = new AtomicBoolean();

  WriteStream(Backend backend, EntryWrites writes, ServerCall<WriteRequest, WriteResponse> call) {
    super(backend, call, backend.limits().get(Limit.STREAMS_PER_CONNECTION));
    this.writes = writes;
  }

  @Override
  int answersOwed(WriteRequest request) {
    return request.getWritesCount();
  }

  @Override
  void onRequest(WriteRequest request) {
    if (request.getWritesCount() > Limits.MAX_WRITES_PER_REQUEST) {
      call.close(
          Status.INVALID_ARGUMENT.withDescription(
              "writes has %d items, and the limit is %d"
                  .formatted(request.getWritesCount(), Limits.MAX_WRITES_PER_REQUEST)),
          new Metadata());
      return;
    }
    long arrival = System.nanoTime();
    for (SingleWrite write : request.getWritesList()) {
      start(write, arrival);
    }
  }

  private void start(SingleWrite write, long arrival) {
    long sequence = write.getSequence();
    switch (write.getWriteCase()) {
      case PUT ->
          answerWhenDone(
              sequence,
              arrival,
              PrefixSearchServiceGrpc.getPutMethod(),
              writes.put(write.getPut(), access),
              WriteResult.Builder::setPut);
      case UPDATE ->
          answerWhenDone(
              sequence,
              arrival,
              PrefixSearchServiceGrpc.getUpdateMethod(),
              writes.update(write.getUpdate(), access),
              WriteResult.Builder::setUpdate);
      case DELETE ->
          answerWhenDone(
              sequence,
              arrival,
              PrefixSearchServiceGrpc.getDeleteMethod(),
              writes.delete(write.getDelete(), access),
              WriteResult.Builder::setDelete);
      case INCREMENT ->
          answerWhenDone(
              sequence,
              arrival,
              PrefixSearchServiceGrpc.getIncrementMethod(),
              writes.increment(write.getIncrement(), access),
              WriteResult.Builder::setIncrement);
      case WRITE_NOT_SET ->
          refuse(
              sequence,
              Status.INVALID_ARGUMENT.withDescription(
                  "one of put, update, delete and increment is needed"));
    }
  }

  private <A> void answerWhenDone(
      long sequence,
      long arrival,
      MethodDescriptor<?, A> method,
      CompletableFuture<A> write,
      BiConsumer<WriteResult.Builder, A> field) {
    var unused =
        write.whenComplete(
            (answer, failure) -> {
              Status status = failure == null ? Status.OK : Statuses.of(failure);
              carried.ended(method, status.getCode(), System.nanoTime() - arrival);
              if (failure == null) {
                var result = WriteResult.newBuilder().setSequence(sequence);
                field.accept(result, answer);
                queue(result.build());
              } else {
                refuse(sequence, status);
              }
            });
  }

  private void refuse(long sequence, Status status) {
    var error = WriteError.newBuilder().setCode(status.getCode().value());
    queue(
        WriteResult.newBuilder()
            .setSequence(sequence)
            .setError(error.setMessage(message(status)))
            .build());
  }

  private void queue(WriteResult result) {
    // The budget counts what has been sent, and would not see large results pile up here.
    if (result.getSerializedSize() > LARGE_RESULT_BYTES) {
      respond(WriteResponse.newBuilder().addResults(result).build(), 1);
      return;
    }
    results.add(result);
    if (!sendDue.get() && sendDue.compareAndSet(false, true)) {
      try {
        transport.execute(this::sendQueued);
      } catch (RejectedExecutionException stopped) {
        // The connection has ended with its thread, so there is nobody to answer.
      }
    }
  }

  private void sendQueued() {
    // Cleared before the queue is read, so that a result is either seen here or sent by a new task.
    sendDue.set(false);
    for (WriteResult next = results.poll(); next != null; ) {
      var response = WriteResponse.newBuilder();
      for (int bytes = 0; next != null && bytes < FULL_RESPONSE_BYTES; next = results.poll()) {
        response.addResults(next);
        bytes += next.getSerializedSize();
      }
      respond(response.build(), response.getResultsCount());
    }
  }
}
