package dev.prefixd.server.rpc;

import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.Status.Code;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** The client's side of any call, which reads only as much as the test asks it to. */
public final class TestCall<Q, R> {
  private final ClientCall<Q, R> call;
  private final BlockingQueue<R> responses = new LinkedBlockingQueue<>();
  private final CompletableFuture<Status> status = new CompletableFuture<>();

  public TestCall(Channel channel, MethodDescriptor<Q, R> method, CallOptions options) {
    call = channel.newCall(method, options);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(R response) {
            responses.add(response);
          }

          @Override
          public void onClose(Status closing, Metadata trailers) {
            status.complete(closing);
          }
        },
        new Metadata());
  }

  public static <Q, R> TestCall<Q, R> open(TestServer server, MethodDescriptor<Q, R> method) {
    return new TestCall<>(server.channel(), method, CallOptions.DEFAULT);
  }

  /** Starts a call that has one request. */
  public static <Q, R> TestCall<Q, R> of(
      TestServer server, MethodDescriptor<Q, R> method, Q request) {
    return open(server, method).send(request).halfClose();
  }

  public TestCall<Q, R> send(Q request) {
    call.sendMessage(request);
    return this;
  }

  public TestCall<Q, R> halfClose() {
    call.halfClose();
    return this;
  }

  public TestCall<Q, R> request(int messages) {
    call.request(messages);
    return this;
  }

  public void cancel() {
    call.cancel("the test is done with it", null);
  }

  public boolean isReady() {
    return call.isReady();
  }

  public boolean isOpen() {
    return !status.isDone();
  }

  /** Reads one response. */
  public R next() {
    call.request(1);
    try {
      R response = responses.poll(Fixtures.PATIENCE.toSeconds(), TimeUnit.SECONDS);
      assertThat(response).as("a response; the status is %s", status.getNow(null)).isNotNull();
      return response;
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  /** Reads to the end. */
  public Status status() {
    call.request(1 << 24);
    return status.copy().orTimeout(Fixtures.PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
  }

  /** Reads to the end, and returns the responses that {@link #next} has not. */
  public List<R> rest(Code expected) {
    assertStatus(status(), expected, "");
    return List.copyOf(responses);
  }
}
