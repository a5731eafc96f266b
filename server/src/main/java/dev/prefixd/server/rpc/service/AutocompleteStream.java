package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.model.Limits.MAX_ID_BYTES;

import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.memory.Lease;
import dev.prefixd.server.rpc.transport.RequestDecoding;
import dev.prefixd.server.rpc.wire.Checks;
import dev.prefixd.server.rpc.wire.Reply;
import dev.prefixd.server.rpc.wire.WireScan;
import dev.prefixd.v1.AutocompleteError;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.AutocompleteResponse;
import dev.prefixd.v1.SuggestRequest;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * One Autocomplete call. Most requests are answered as they are read, and since gRPC flushes only
 * after the transport thread has run out of input, a burst of them shares one write. The others
 * wait for a revision or a worker, where later requests overtake or supersede them.
 *
 * <p>Waiting requests are run only while the client has room for an answer.
 */
final class AutocompleteStream extends SequencedStream<AutocompleteRequest, Reply>
    implements RequestDecoding.Lenient {
  static final int MAX_UNANSWERED = 256;

  private final Context context = Context.current();

  // Guarded by this.
  private final Map<String, PendingQuery> latestByInput = new HashMap<>();
  private final List<PendingQuery> postponed = new ArrayList<>();
  private boolean over;

  AutocompleteStream(Backend backend, ServerCall<AutocompleteRequest, Reply> call) {
    super(backend, call, MAX_UNANSWERED);
  }

  @Override
  int answersOwed(AutocompleteRequest request) {
    return 1;
  }

  @Override
  void onRequest(AutocompleteRequest request) {
    PendingQuery question = admit(request);
    SuggestRequest query = request.getQuery();
    question.start(query.getMinRevision(), Queries.firstCostClass(query), question::validate);
  }

  @Override
  public void onUndecodable(RequestDecoding.Undecodable request) {
    byte[] bytes = request.bytes();
    OptionalLong sequence =
        bytes == null
            ? OptionalLong.empty()
            : WireScan.number(bytes, AutocompleteRequest.SEQUENCE_FIELD_NUMBER);
    if (sequence.isEmpty()) {
      // There is no sequence to answer with, so the client could not tell which request failed.
      call.close(request.status(), new Metadata());
      return;
    }
    var known = AutocompleteRequest.newBuilder().setSequence(sequence.getAsLong());
    received(1);
    new PendingQuery(known.build()).failed(request.status());
  }

  @Override
  public void onReady() {
    resumePostponed();
    super.onReady();
  }

  @Override
  public void onCancel() {
    onComplete();
  }

  /** Each postponed query still holds its memory, and fails as soon as it is resumed. */
  @Override
  public void onComplete() {
    synchronized (this) {
      over = true;
    }
    resumePostponed();
  }

  private void resumePostponed() {
    List<PendingQuery> resumed;
    synchronized (this) {
      resumed = List.copyOf(postponed);
      postponed.clear();
    }
    resumed.forEach(PendingQuery::resume);
  }

  private PendingQuery admit(AutocompleteRequest request) {
    PendingQuery question = new PendingQuery(request);
    PendingQuery older;
    synchronized (this) {
      String input = request.getInputId();
      older = input.isEmpty() ? null : latestByInput.put(input, question);
    }
    if (older != null) {
      older.decline(AutocompleteResponse.newBuilder().setSuperseded(true), Status.Code.ABORTED);
      older.stop();
      synchronized (this) {
        postponed.remove(older);
      }
    }
    return question;
  }

  /** One request. */
  private final class PendingQuery extends Read<Reply> {
    private final long arrival = System.nanoTime();
    private final Lease lease = Lease.retainCurrent();
    private final AutocompleteRequest request;

    /** Guarded by the stream. */
    private boolean answered;

    PendingQuery(AutocompleteRequest request) {
      super(AutocompleteStream.this.backend, context);
      this.request = request;
    }

    Query<Reply> validate() {
      Checks.text("input_id", request.getInputId(), MAX_ID_BYTES);
      if (!request.hasQuery()) {
        throw Checks.invalid("query is missing");
      }
      return Queries.suggest(request.getQuery(), access);
    }

    @Override
    boolean hasDeadline() {
      return false;
    }

    @Override
    boolean postpone() {
      synchronized (AutocompleteStream.this) {
        return !over && !call.isReady() && postponed.add(this);
      }
    }

    @Override
    void succeeded(Reply result) {
      answer(Reply.answering(request.getSequence(), result), Status.Code.OK);
    }

    @Override
    void failed(Status status) {
      var error =
          AutocompleteError.newBuilder()
              .setCode(status.getCode().value())
              .setMessage(message(status));
      decline(AutocompleteResponse.newBuilder().setError(error), status.getCode());
    }

    void decline(AutocompleteResponse.Builder response, Status.Code code) {
      answer(Reply.of(response.setSequence(request.getSequence()).build()), code);
    }

    /** The first answer wins: a superseded question may still be running. */
    private void answer(Reply response, Status.Code code) {
      synchronized (AutocompleteStream.this) {
        if (answered) {
          return;
        }
        answered = true;
        latestByInput.remove(request.getInputId(), this);
      }
      lease.release();
      report(code);
      respond(response, 1);
    }

    private void report(Status.Code code) {
      SuggestRequest query = request.getQuery();
      String text = Queries.text(query.getPrefix(), query.getPattern());
      long nanos = System.nanoTime() - arrival;
      backend.observer().queried("Autocomplete", query.getIndex(), text, code, nanos);
    }
  }
}
