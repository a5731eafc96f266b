package dev.prefixd.server.rpc;

import dev.prefixd.server.rpc.Limits.Limit;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.WriteError;
import dev.prefixd.v1.WriteRequest;
import dev.prefixd.v1.WriteResponse;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/**
 * One Write call. Each request takes the path of the unary call that it stands for, so the two
 * share their checks and limits. It may have as many writes under way as a connection may have
 * calls.
 */
final class WriteStream extends SequencedStream<WriteRequest, WriteResponse> {
  private final EntryWrites writes;
  private final IndexAccess access = IndexAccess.current();
  private final CarriedCalls carried = CarriedCalls.KEY.get();

  WriteStream(Backend backend, EntryWrites writes, ServerCall<WriteRequest, WriteResponse> call) {
    super(backend, call, backend.limits().get(Limit.STREAMS_PER_CONNECTION));
    this.writes = writes;
  }

  @Override
  void onRequest(WriteRequest request) {
    long sequence = request.getSequence();
    long arrival = System.nanoTime();
    switch (request.getWriteCase()) {
      case PUT ->
          respondTo(
              sequence,
              arrival,
              PrefixSearchServiceGrpc.getPutMethod(),
              writes.put(request.getPut(), access),
              WriteResponse.Builder::setPut);
      case DELETE ->
          respondTo(
              sequence,
              arrival,
              PrefixSearchServiceGrpc.getDeleteMethod(),
              writes.delete(request.getDelete(), access),
              WriteResponse.Builder::setDelete);
      case INCREMENT ->
          respondTo(
              sequence,
              arrival,
              PrefixSearchServiceGrpc.getIncrementMethod(),
              writes.increment(request.getIncrement(), access),
              WriteResponse.Builder::setIncrement);
      case WRITE_NOT_SET ->
          refuse(
              sequence,
              Status.INVALID_ARGUMENT.withDescription(
                  "one of put, delete and increment is needed"));
    }
  }

  private <A> void respondTo(
      long sequence,
      long arrival,
      MethodDescriptor<?, A> method,
      CompletableFuture<A> write,
      BiConsumer<WriteResponse.Builder, A> field) {
    var unused =
        write.whenComplete(
            (answer, failure) -> {
              Status status = failure == null ? Status.OK : Statuses.of(failure);
              carried.ended(method, status.getCode(), System.nanoTime() - arrival);
              if (failure == null) {
                var response = WriteResponse.newBuilder().setSequence(sequence);
                field.accept(response, answer);
                respond(response.build());
              } else {
                refuse(sequence, status);
              }
            });
  }

  @Override
  void refuse(long sequence, Status status) {
    var error = WriteError.newBuilder().setCode(status.getCode().value());
    respond(
        WriteResponse.newBuilder()
            .setSequence(sequence)
            .setError(error.setMessage(message(status)))
            .build());
  }
}
