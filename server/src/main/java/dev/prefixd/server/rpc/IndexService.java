package dev.prefixd.server.rpc;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.index.View;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.v1.CompactRequest;
import dev.prefixd.v1.CompactResponse;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.CreateIndexResponse;
import dev.prefixd.v1.DeleteIndexRequest;
import dev.prefixd.v1.DeleteIndexResponse;
import dev.prefixd.v1.GetIndexRequest;
import dev.prefixd.v1.GetIndexResponse;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.ListIndexesRequest;
import dev.prefixd.v1.ListIndexesResponse;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.CompletableFuture;

/** Manages indexes. The proto file is its specification. */
final class IndexService extends IndexServiceGrpc.IndexServiceImplBase {
  private final Backend backend;
  private final Writes writes;

  IndexService(Backend backend, Writes writes) {
    this.backend = backend;
    this.writes = writes;
  }

  @Override
  public void createIndex(
      CreateIndexRequest request, StreamObserver<CreateIndexResponse> responses) {
    writes.submit(
        request.getSerializedSize(),
        request.getRequestId(),
        () -> new Change.CreateIndex(name(request.getName()), Protos.options(request)),
        outcome ->
            CreateIndexResponse.newBuilder()
                .setIndex(
                    Protos.message(
                        new IndexStats(request.getName(), Protos.options(request), 0, 0, 0)))
                .setRevision(outcome.revision())
                .build(),
        responses);
  }

  @Override
  public void deleteIndex(
      DeleteIndexRequest request, StreamObserver<DeleteIndexResponse> responses) {
    writes.submit(
        request.getSerializedSize(),
        request.getRequestId(),
        () -> new Change.DeleteIndex(name(request.getName())),
        outcome -> DeleteIndexResponse.newBuilder().setRevision(outcome.revision()).build(),
        responses);
  }

  @Override
  public void getIndex(GetIndexRequest request, StreamObserver<GetIndexResponse> responses) {
    new UnaryRead<>(backend, "GetIndex", request.getName(), "", responses)
        .start(request.getMinRevision(), Lane.INLINE, () -> describe(name(request.getName())));
  }

  private static Query<GetIndexResponse> describe(String name) {
    return (catalog, watch) -> {
      View view = catalog.view(name);
      return GetIndexResponse.newBuilder()
          .setIndex(Protos.message(view.stats()))
          .setRevision(view.revision())
          .build();
    };
  }

  @Override
  public void listIndexes(
      ListIndexesRequest request, StreamObserver<ListIndexesResponse> responses) {
    IndexAccess access = IndexAccess.current();
    new UnaryRead<>(backend, "ListIndexes", "", "", responses)
        .start(
            request.getMinRevision(), Lane.INLINE, () -> (catalog, watch) -> list(catalog, access));
  }

  private static ListIndexesResponse list(Catalog catalog, IndexAccess access) {
    var response = ListIndexesResponse.newBuilder();
    for (IndexStats stats : catalog.stats()) {
      if (access.permits(stats.name())) {
        response.addIndexes(Protos.message(stats));
      }
    }
    // Read last, so that a later read at this revision sees no less than this one did.
    return response.setRevision(catalog.revision()).build();
  }

  @Override
  public void compact(CompactRequest request, StreamObserver<CompactResponse> responses) {
    var start =
        new Read<CompletableFuture<CompactResponse>>(backend, Context.current()) {
          @Override
          void succeeded(CompletableFuture<CompactResponse> compaction) {
            Statuses.reply(responses, compaction);
          }

          @Override
          void failed(Status status) {
            responses.onError(status.asRuntimeException());
          }
        };
    start.start(request.getMinRevision(), Lane.INLINE, () -> compaction(name(request.getName())));
  }

  private Query<CompletableFuture<CompactResponse>> compaction(String name) {
    ChangeLog log = backend.log();
    return (catalog, watch) ->
        log.compact(name)
            .thenApply(
                done -> {
                  View view = catalog.view(name);
                  return CompactResponse.newBuilder()
                      .setIndex(Protos.message(view.stats()))
                      .setRevision(view.revision())
                      .build();
                });
  }

  private static String name(String name) {
    return IndexAccess.current().resolve("name", name);
  }
}
