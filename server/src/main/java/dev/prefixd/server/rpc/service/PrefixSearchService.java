package dev.prefixd.server.rpc.service;

import static io.grpc.stub.ServerCalls.asyncClientStreamingCall;
import static io.grpc.stub.ServerCalls.asyncServerStreamingCall;
import static io.grpc.stub.ServerCalls.asyncUnaryCall;

import dev.prefixd.server.rpc.access.IndexAccess;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.backend.CostClass;
import dev.prefixd.server.rpc.backend.Quota;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.server.rpc.backend.StreamSender;
import dev.prefixd.server.rpc.wire.Reply;
import dev.prefixd.server.rpc.wire.Statuses;
import dev.prefixd.v1.CommonPrefixRequest;
import dev.prefixd.v1.CommonPrefixResponse;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.CountResponse;
import dev.prefixd.v1.GetRequest;
import dev.prefixd.v1.GetResponse;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.LoadResponse;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PrefixesOfRequest;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SuggestRequest;
import io.grpc.BindableService;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCallHandler;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;

/** Reads and writes the entries of an index. The proto file is its specification. */
public final class PrefixSearchService implements BindableService {
  private final Backend backend;
  private final EntryWrites writes;
  private final Quota loads;

  public PrefixSearchService(Backend backend, Writes writes) {
    this.backend = backend;
    this.writes = new EntryWrites(writes);
    this.loads = new Quota(backend.limits(), Limit.LOADS);
  }

  /** Bound by hand, because the generated binding would hide the streams' own listeners. */
  @Override
  public ServerServiceDefinition bindService() {
    var search = withReplies(PrefixSearchServiceGrpc.getSearchMethod());
    var suggest = withReplies(PrefixSearchServiceGrpc.getSuggestMethod());
    var autocomplete = withReplies(PrefixSearchServiceGrpc.getAutocompleteMethod());
    var prefixesOf = withReplies(PrefixSearchServiceGrpc.getPrefixesOfMethod());
    var own = List.<MethodDescriptor<?, ?>>of(search, suggest, autocomplete, prefixesOf);
    return ServerServiceDefinition.builder(descriptorWith(own))
        .addMethod(search, asyncServerStreamingCall(this::search))
        .addMethod(suggest, asyncUnaryCall(this::suggest))
        .addMethod(autocomplete, (call, headers) -> new AutocompleteStream(backend, call).start())
        .addMethod(PrefixSearchServiceGrpc.getGetMethod(), asyncUnaryCall(this::get))
        .addMethod(PrefixSearchServiceGrpc.getCountMethod(), asyncUnaryCall(this::count))
        .addMethod(prefixesOf, asyncUnaryCall(this::prefixesOf))
        .addMethod(
            PrefixSearchServiceGrpc.getCommonPrefixMethod(), asyncUnaryCall(this::commonPrefix))
        .addMethod(PrefixSearchServiceGrpc.getPutMethod(), unaryWrite(writes::put))
        .addMethod(PrefixSearchServiceGrpc.getDeleteMethod(), unaryWrite(writes::delete))
        .addMethod(
            PrefixSearchServiceGrpc.getDeletePrefixMethod(), unaryWrite(writes::deletePrefix))
        .addMethod(PrefixSearchServiceGrpc.getIncrementMethod(), unaryWrite(writes::increment))
        .addMethod(
            PrefixSearchServiceGrpc.getWriteMethod(),
            (call, headers) -> new WriteStream(backend, writes, call).start())
        .addMethod(PrefixSearchServiceGrpc.getUpdateMethod(), unaryWrite(writes::update))
        .addMethod(
            PrefixSearchServiceGrpc.getDeleteMatchingMethod(), unaryWrite(writes::deleteMatching))
        .addMethod(PrefixSearchServiceGrpc.getLoadMethod(), asyncClientStreamingCall(this::load))
        .build();
  }

  private static <Q> MethodDescriptor<Q, Reply> withReplies(MethodDescriptor<Q, ?> generated) {
    return generated.toBuilder(generated.getRequestMarshaller(), Reply.MARSHALLER).build();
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
            Queries.firstCostClass(request),
            () -> Queries.suggest(request, IndexAccess.current()));
  }

  private void get(GetRequest request, StreamObserver<GetResponse> responses) {
    new UnaryRead<>(backend, "Get", request.getIndex(), request.getTerm(), responses)
        .start(
            request.getMinRevision(),
            CostClass.INLINE,
            () -> Queries.get(request, IndexAccess.current()));
  }

  private void count(CountRequest request, StreamObserver<CountResponse> responses) {
    new UnaryRead<>(backend, "Count", request.getIndex(), request.getPrefix(), responses)
        .start(
            request.getMinRevision(),
            CostClass.INLINE,
            () -> Queries.count(request, IndexAccess.current()));
  }

  private void prefixesOf(PrefixesOfRequest request, StreamObserver<Reply> responses) {
    new UnaryRead<>(backend, "PrefixesOf", request.getIndex(), request.getText(), responses)
        .start(
            request.getMinRevision(),
            CostClass.INLINE,
            () -> Queries.prefixesOf(request, IndexAccess.current()));
  }

  private void commonPrefix(
      CommonPrefixRequest request, StreamObserver<CommonPrefixResponse> responses) {
    new UnaryRead<>(backend, "CommonPrefix", request.getIndex(), request.getPrefix(), responses)
        .start(
            request.getMinRevision(),
            CostClass.INLINE,
            () -> Queries.commonPrefix(request, IndexAccess.current()));
  }

  private static <Q, R> ServerCallHandler<Q, R> unaryWrite(
      BiFunction<Q, IndexAccess, CompletableFuture<R>> write) {
    return asyncUnaryCall(
        (request, responses) ->
            Statuses.reply(responses, write.apply(request, IndexAccess.current())));
  }

  private StreamObserver<LoadRequest> load(StreamObserver<LoadResponse> responses) {
    return new LoadStream(backend, loads, responses);
  }
}
