package dev.prefixd.server.rpc.service;

import dev.prefixd.server.rpc.backend.Backend;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;

/** A read that is the whole of the call being handled. */
final class UnaryRead<R> extends Read<R> {
  private final long arrival = System.nanoTime();
  private final String method;
  private final String index;
  private final String text;
  private final StreamObserver<R> responses;

  /** The three strings describe the read to the {@code QueryObserver}. */
  UnaryRead(
      Backend backend, String method, String index, String text, StreamObserver<R> responses) {
    super(backend, Context.current());
    this.method = method;
    this.index = index;
    this.text = text;
    this.responses = responses;
  }

  @Override
  void succeeded(R answer) {
    report(Status.Code.OK);
    responses.onNext(answer);
    responses.onCompleted();
  }

  @Override
  void failed(Status status) {
    report(status.getCode());
    responses.onError(status.asRuntimeException());
  }

  private void report(Status.Code code) {
    backend.observer().queried(method, index, text, code, System.nanoTime() - arrival);
  }
}
