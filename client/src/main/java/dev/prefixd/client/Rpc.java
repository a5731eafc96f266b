package dev.prefixd.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.MessageLite;
import io.grpc.Attributes;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ClientStreamTracer;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One gRPC call to one node, which ends when its client closes. Its callbacks run on the transport
 * thread, so they never block and never run users' code.
 */
abstract class Rpc<Q extends MessageLite, R> extends ClientCall.Listener<R> {
  static final long NO_DEADLINE = Long.MAX_VALUE;

  /** The largest request that a server takes, less room for the fields around the entries. */
  static final int MAX_CONTENT_BYTES = (4 << 20) - 1024;

  private static final CallOptions ON_TRANSPORT_THREAD =
      CallOptions.DEFAULT.withExecutor(Runnable::run);

  private static final Context.Key<Rpc<?, ?>> OWNER = Context.key("prefixd-call");

  private static final Metadata.Key<String> LEADER =
      Metadata.Key.of("prefixd-leader", Metadata.ASCII_STRING_MARSHALLER);

  final Route route;

  /** The attributes of the connection that the call is on, once it has one. */
  final CompletableFuture<Attributes> connection = new CompletableFuture<>();

  /** The context that {@link #context} takes its values from. */
  final Context values;

  private final Session session;
  private final MethodDescriptor<Q, R> method;

  /** Unlike ClientCall.cancel, cancelling a context is safe while another thread sends. */
  private final Context.CancellableContext context;

  /** What callbacks see as their context: attaching {@link #context} makes a stand-in current. */
  private volatile @Nullable Context attached;

  private volatile @Nullable ClientCall<Q, R> call;

  private volatile boolean running;
  private volatile boolean closed;
  private volatile boolean cancelled;
  private volatile boolean mustStay;
  private volatile @Nullable Status abortedFor;

  /** Touched by callbacks alone. */
  private boolean droppedResponses;

  /** Makes a call that keeps the values of a context, such as its trace, but not its deadline. */
  Rpc(Session session, MethodDescriptor<Q, R> method, Context values, int slot) {
    this.session = session;
    this.method = method;
    this.values = values;
    this.context = values.fork().withValue(OWNER, this).withCancellation();
    this.route = new Route(session, slot);
  }

  /**
   * Returns the current context. A callback runs in its call's, and gets the one beneath that: else
   * a chain of calls, each started by the one before, would keep every context alive.
   */
  static Context callersContext() {
    Context current = Context.current();
    Rpc<?, ?> answered = OWNER.get(current);
    return answered != null && answered.attached == current ? answered.values : current;
  }

  abstract void onResponse(R response);

  /** Called once, when the call is over. */
  abstract void onEnd(Status status);

  /** Starts the call, with room for a number of responses. */
  final void open(long timeoutNanos, int responses) {
    CallOptions options =
        ON_TRANSPORT_THREAD.withOption(Route.KEY, route).withStreamTracerFactory(new Tracers());
    if (timeoutNanos != NO_DEADLINE) {
      options = options.withDeadlineAfter(timeoutNanos, TimeUnit.NANOSECONDS);
    }
    session.opened(this);
    Context previous = context.attach();
    attached = Context.current();
    try {
      ClientCall<Q, R> started = session.channel.newCall(method, options);
      call = started;
      started.start(this, new Metadata());
      running = true;
      started.request(responses);
    } catch (RuntimeException e) {
      session.ended(this);
      throw e;
    } finally {
      context.detach(previous);
    }
  }

  /** Starts a call of one request, with room for two responses. */
  final void exchange(Q request, long timeoutNanos) {
    open(timeoutNanos, 2);
    Runnable send =
        () -> {
          call().sendMessage(request);
          call().halfClose();
        };
    String feature = Features.newIn(request);
    if (feature == null) {
      send.run();
    } else {
      session.versions.require(this, feature, send);
    }
  }

  /** Takes a step that nobody waits for, so that what it throws has to end the call. */
  final void resume(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException e) {
      abort(Status.fromThrowable(e));
    }
  }

  /** Ends the call, with this status in place of CANCELLED. */
  final void abort(Status status) {
    abortedFor = status;
    cancel();
  }

  /** Makes the call fail if a caller's own channel retries it, perhaps on another server. */
  final void stayOnConnection() {
    mustStay = true;
  }

  final boolean isOver() {
    return closed || cancelled;
  }

  final ClientCall<Q, R> call() {
    return requireNonNull(call);
  }

  /**
   * Also asks for whatever has been received. On a broken connection gRPC loses the cancellation,
   * and the call would wait for ever, holding pooled buffers, for its last responses to be read.
   */
  final void cancel() {
    cancelled = true;
    if (context.cancel(null) && running && !closed) {
      call().request(Integer.MAX_VALUE / 2);
    }
  }

  @Override
  public final void onMessage(R response) {
    if (cancelled) {
      droppedResponses = true;
    } else {
      onResponse(response);
    }
  }

  @Override
  public final void onHeaders(Metadata headers) {
    session.heardFromServer();
    route.answered(headers.containsKey(LEADER));
  }

  @Override
  public final void onClose(Status status, Metadata trailers) {
    closed = true;
    session.ended(this);
    onEnd(requireNonNullElse(abortedFor, droppedResponses ? Status.CANCELLED : status));
  }

  /** Refuses here what would cost a server the whole stream, and others their requests on it. */
  static void checkSize(MessageLite request) {
    if (request.getSerializedSize() > MAX_CONTENT_BYTES + 512) {
      throw new PrefixException.ResourceExhausted(
          "the request has " + request.getSerializedSize() + " bytes, and the limit is 4 MiB",
          null);
    }
  }

  private final class Tracers extends ClientStreamTracer.Factory {
    @Override
    public ClientStreamTracer newClientStreamTracer(
        ClientStreamTracer.StreamInfo info, Metadata headers) {
      return new ClientStreamTracer() {
        @Override
        public void streamCreated(Attributes transport, Metadata sent) {
          if (!connection.complete(transport) && mustStay) {
            abort(Status.UNAVAILABLE.withDescription("the channel changed connections"));
          }
        }
      };
    }
  }
}
