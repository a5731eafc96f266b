package dev.prefixd.server.rpc;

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

/**
 * One Autocomplete call. Most requests are answered as they are read, and since gRPC flushes only
 * after the transport thread has run out of input, a burst of them shares one write. The others
 * wait for a revision or a worker, where later requests overtake or supersede them.
 *
 * <p>Requests are read, and waiting ones are run, only while the client has room for an answer.
 */
final class AutocompleteStream extends ServerCall.Listener<AutocompleteRequest>
    implements RequestDecoding.Lenient {
  static final int MAX_UNANSWERED = 256;

  /**
   * After this many requests the answers are flushed before more are read. Otherwise a client would
   * sit idle for the whole of a long burst, and the server then idle while the client caught up.
   */
  private static final int BURST = 16;

  private final Backend backend;
  private final ServerCall<AutocompleteRequest, Reply> call;
  private final Context context = Context.current();
  private final IndexAccess access = IndexAccess.current();

  // Guarded by this.
  private final Map<String, Question> latestByInput = new HashMap<>();
  private final List<Question> postponed = new ArrayList<>();
  private int unanswered;
  private int sinceFlush;
  private boolean requested;
  private boolean halfClosed;

  private AutocompleteStream(Backend backend, ServerCall<AutocompleteRequest, Reply> call) {
    this.backend = backend;
    this.call = call;
  }

  static ServerCall.Listener<AutocompleteRequest> start(
      Backend backend, ServerCall<AutocompleteRequest, Reply> call) {
    try {
      var unused = backend.log();
    } catch (RuntimeException e) {
      return Statuses.refuse(call, Statuses.of(e));
    }
    call.sendHeaders(new Metadata());
    AutocompleteStream stream = new AutocompleteStream(backend, call);
    stream.requestIfRoom();
    return stream;
  }

  @Override
  public void onMessage(AutocompleteRequest request) {
    Question question = admit(request);
    SuggestRequest query = request.getQuery();
    question.start(query.getMinRevision(), Queries.firstLane(query), question::validate);
    requestIfRoom();
  }

  @Override
  public void onUndecodable(RequestDecoding.Undecodable request) {
    var fields = request.fields();
    if (fields == null) {
      // There is no sequence to answer with, so the client could not tell which request failed.
      call.close(request.status(), new Metadata());
      return;
    }
    List<Long> sequences =
        fields.getField(AutocompleteRequest.SEQUENCE_FIELD_NUMBER).getVarintList();
    long sequence = sequences.isEmpty() ? 0 : sequences.get(sequences.size() - 1);
    admit(AutocompleteRequest.newBuilder().setSequence(sequence).build()).failed(request.status());
  }

  @Override
  public void onReady() {
    List<Question> resumed;
    synchronized (this) {
      resumed = List.copyOf(postponed);
      postponed.clear();
    }
    resumed.forEach(Question::resume);
    requestIfRoom();
  }

  @Override
  public synchronized void onHalfClose() {
    halfClosed = true;
    closeIfDone();
  }

  private Question admit(AutocompleteRequest request) {
    Question question = new Question(request);
    Question older;
    synchronized (this) {
      unanswered++;
      requested = false;
      String input = request.getInputId();
      older = input.isEmpty() ? null : latestByInput.put(input, question);
    }
    if (older != null) {
      older.decline(AutocompleteResponse.newBuilder().setSuperseded(true), Status.Code.ABORTED);
      older.stop();
    }
    return question;
  }

  private void requestIfRoom() {
    boolean endsBurst;
    synchronized (this) {
      if (requested || halfClosed || unanswered >= MAX_UNANSWERED || !call.isReady()) {
        return;
      }
      requested = true;
      sinceFlush = (sinceFlush + 1) % BURST;
      endsBurst = sinceFlush == 0;
    }
    if (endsBurst) {
      NettyTransport.afterFlush(() -> call.request(1));
    } else {
      call.request(1);
    }
  }

  private void closeIfDone() {
    if (halfClosed && unanswered == 0) {
      call.close(Status.OK, new Metadata());
    }
  }

  /** One request. */
  private final class Question extends Read<Reply> {
    private final long arrival = System.nanoTime();
    private final AutocompleteRequest request;

    /** Guarded by the stream. */
    private boolean answered;

    Question(AutocompleteRequest request) {
      super(AutocompleteStream.this.backend, context);
      this.request = request;
    }

    Query<Reply> validate() {
      Checks.text("input_id", request.getInputId(), Checks.MAX_ID_BYTES);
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
        return !call.isReady() && postponed.add(this);
      }
    }

    @Override
    void succeeded(Reply result) {
      answer(Reply.answering(request.getSequence(), result), Status.Code.OK);
    }

    @Override
    void failed(Status status) {
      String description = status.getDescription();
      var error =
          AutocompleteError.newBuilder()
              .setCode(status.getCode().value())
              .setMessage(description == null ? status.getCode().name() : description);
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
        unanswered--;
        latestByInput.remove(request.getInputId(), this);
        report(code);
        call.sendMessage(response);
        closeIfDone();
      }
      requestIfRoom();
    }

    private void report(Status.Code code) {
      SuggestRequest query = request.getQuery();
      String text = Queries.text(query.getPrefix(), query.getPattern());
      long nanos = System.nanoTime() - arrival;
      backend.observer().queried("Autocomplete", query.getIndex(), text, code, nanos);
    }
  }
}
