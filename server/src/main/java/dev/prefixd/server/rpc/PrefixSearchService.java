package dev.prefixd.server.rpc;

import static io.grpc.stub.ServerCalls.asyncClientStreamingCall;
import static io.grpc.stub.ServerCalls.asyncServerStreamingCall;
import static io.grpc.stub.ServerCalls.asyncUnaryCall;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.rpc.Limits.Limit;
import dev.prefixd.v1.CommonPrefixRequest;
import dev.prefixd.v1.CommonPrefixResponse;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.CountResponse;
import dev.prefixd.v1.DeletePrefixRequest;
import dev.prefixd.v1.DeletePrefixResponse;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.DeleteResponse;
import dev.prefixd.v1.GetRequest;
import dev.prefixd.v1.GetResponse;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.IncrementResponse;
import dev.prefixd.v1.LoadResponse;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PrefixesOfRequest;
import dev.prefixd.v1.PrefixesOfResponse;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.PutResponse;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SuggestRequest;
import io.grpc.BindableService;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.Objects;

/** Reads and writes the entries of an index. The proto file is its specification. */
final class PrefixSearchService implements BindableService {
  private final Backend backend;
  private final Writes writes;
  private final Quota loads;

  PrefixSearchService(Backend backend, Writes writes) {
    this.backend = backend;
    this.writes = writes;
    this.loads = new Quota(backend.limits(), Limit.LOADS);
  }

  /** Bound by hand, because the generated binding would hide Autocomplete's own listener. */
  @Override
  public ServerServiceDefinition bindService() {
    var search = withReplies(PrefixSearchServiceGrpc.getSearchMethod());
    var suggest = withReplies(PrefixSearchServiceGrpc.getSuggestMethod());
    var autocomplete = withReplies(PrefixSearchServiceGrpc.getAutocompleteMethod());
    var load = withBatches(PrefixSearchServiceGrpc.getLoadMethod());
    var own = List.<MethodDescriptor<?, ?>>of(search, suggest, autocomplete, load);
    return ServerServiceDefinition.builder(descriptorWith(own))
        .addMethod(search, asyncServerStreamingCall(this::search))
        .addMethod(suggest, asyncUnaryCall(this::suggest))
        .addMethod(autocomplete, (call, headers) -> AutocompleteStream.start(backend, call))
        .addMethod(PrefixSearchServiceGrpc.getGetMethod(), asyncUnaryCall(this::get))
        .addMethod(PrefixSearchServiceGrpc.getCountMethod(), asyncUnaryCall(this::count))
        .addMethod(PrefixSearchServiceGrpc.getPrefixesOfMethod(), asyncUnaryCall(this::prefixesOf))
        .addMethod(
            PrefixSearchServiceGrpc.getCommonPrefixMethod(), asyncUnaryCall(this::commonPrefix))
        .addMethod(PrefixSearchServiceGrpc.getPutMethod(), asyncUnaryCall(this::put))
        .addMethod(PrefixSearchServiceGrpc.getDeleteMethod(), asyncUnaryCall(this::delete))
        .addMethod(
            PrefixSearchServiceGrpc.getDeletePrefixMethod(), asyncUnaryCall(this::deletePrefix))
        .addMethod(PrefixSearchServiceGrpc.getIncrementMethod(), asyncUnaryCall(this::increment))
        .addMethod(load, asyncClientStreamingCall(this::load))
        .build();
  }

  private static <Q> MethodDescriptor<Q, Reply> withReplies(MethodDescriptor<Q, ?> generated) {
    return generated.toBuilder(generated.getRequestMarshaller(), Reply.MARSHALLER).build();
  }

  private static <R> MethodDescriptor<LoadBatch, R> withBatches(MethodDescriptor<?, R> generated) {
    return generated.toBuilder(LoadBatch.READER, generated.getResponseMarshaller()).build();
  }

  /** The generated descriptor, with these methods in place of those of their names. */
  private static ServiceDescriptor descriptorWith(List<MethodDescriptor<?, ?>> replacements) {
    ServiceDescriptor generated = PrefixSearchServiceGrpc.getServiceDescriptor();
    var descriptor =
        ServiceDescriptor.newBuilder(generated.getName())
            .setSchemaDescriptor(generated.getSchemaDescriptor());
    for (MethodDescriptor<?, ?> method : generated.getMethods()) {
      descriptor.addMethod(
          replacements.stream()
              .filter(own -> own.getFullMethodName().equals(method.getFullMethodName()))
              .findAny()
              .orElse(method));
    }
    return descriptor.build();
  }

  private void search(SearchRequest request, StreamObserver<Reply> responses) {
    StreamSender.start(responses, new SearchStream(backend, request));
  }

  private void suggest(SuggestRequest request, StreamObserver<Reply> responses) {
    String text = Queries.text(request.getPrefix(), request.getPattern());
    new UnaryRead<>(backend, "Suggest", request.getIndex(), text, responses)
        .start(
            request.getMinRevision(),
            Queries.firstLane(request),
            () -> Queries.suggest(request, IndexAccess.current()));
  }

  private void get(GetRequest request, StreamObserver<GetResponse> responses) {
    new UnaryRead<>(backend, "Get", request.getIndex(), request.getTerm(), responses)
        .start(
            request.getMinRevision(),
            Lane.INLINE,
            () -> Queries.get(request, IndexAccess.current()));
  }

  private void count(CountRequest request, StreamObserver<CountResponse> responses) {
    new UnaryRead<>(backend, "Count", request.getIndex(), request.getPrefix(), responses)
        .start(
            request.getMinRevision(),
            Lane.INLINE,
            () -> Queries.count(request, IndexAccess.current()));
  }

  private void prefixesOf(PrefixesOfRequest request, StreamObserver<PrefixesOfResponse> responses) {
    new UnaryRead<>(backend, "PrefixesOf", request.getIndex(), request.getText(), responses)
        .start(
            request.getMinRevision(),
            Lane.INLINE,
            () -> Queries.prefixesOf(request, IndexAccess.current()));
  }

  private void commonPrefix(
      CommonPrefixRequest request, StreamObserver<CommonPrefixResponse> responses) {
    new UnaryRead<>(backend, "CommonPrefix", request.getIndex(), request.getPrefix(), responses)
        .start(
            request.getMinRevision(),
            Lane.INLINE,
            () -> Queries.commonPrefix(request, IndexAccess.current()));
  }

  private void put(PutRequest request, StreamObserver<PutResponse> responses) {
    writes.submit(
        request.getSerializedSize(),
        request.getRequestId(),
        () ->
            new Change.Put(index(request.getIndex()), Protos.entries(request.getEntriesList(), 0)),
        outcome ->
            PutResponse.newBuilder()
                .setCreated(outcome.count())
                .setReplaced(outcome.replaced())
                .setRevision(outcome.revision())
                .build(),
        responses);
  }

  private void delete(DeleteRequest request, StreamObserver<DeleteResponse> responses) {
    writes.submit(
        request.getSerializedSize(),
        request.getRequestId(),
        () -> new Change.Delete(index(request.getIndex()), Protos.keys(request.getKeysList())),
        outcome ->
            DeleteResponse.newBuilder()
                .setDeleted(outcome.count())
                .setRevision(outcome.revision())
                .build(),
        responses);
  }

  private void deletePrefix(
      DeletePrefixRequest request, StreamObserver<DeletePrefixResponse> responses) {
    writes.submit(
        request.getSerializedSize(),
        request.getRequestId(),
        () ->
            new Change.DeletePrefix(
                index(request.getIndex()), Queries.prefix(request.getPrefix()), request.getAll()),
        outcome ->
            DeletePrefixResponse.newBuilder()
                .setDeleted(outcome.count())
                .setRevision(outcome.revision())
                .build(),
        responses);
  }

  private void increment(IncrementRequest request, StreamObserver<IncrementResponse> responses) {
    writes.submit(
        request.getSerializedSize(),
        request.getRequestId(),
        () ->
            new Change.Increment(
                index(request.getIndex()),
                Protos.key(request.getTerm(), request.getId()),
                Checks.finite("delta", request.getDelta())),
        outcome ->
            IncrementResponse.newBuilder()
                .setEntry(Protos.message(Objects.requireNonNull(outcome.entry())))
                .setRevision(outcome.revision())
                .build(),
        responses);
  }

  private StreamObserver<LoadBatch> load(StreamObserver<LoadResponse> responses) {
    return new LoadStream(backend, loads, responses);
  }

  private static String index(String name) {
    return IndexAccess.current().resolve("index", name);
  }
}
