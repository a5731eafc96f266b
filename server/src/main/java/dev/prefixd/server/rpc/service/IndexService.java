package dev.prefixd.server.rpc.service;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.index.View;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.rpc.access.IndexAccess;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.backend.CostClass;
import dev.prefixd.server.rpc.wire.IndexProtos;
import dev.prefixd.server.rpc.wire.Protos;
import dev.prefixd.server.rpc.wire.Statuses;
import dev.prefixd.v1.CompactRequest;
import dev.prefixd.v1.CompactResponse;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.CreateIndexResponse;
import dev.prefixd.v1.DeleteIndexRequest;
import dev.prefixd.v1.DeleteIndexResponse;
import dev.prefixd.v1.GetIndexRequest;
import dev.prefixd.v1.GetIndexResponse;
import dev.prefixd.v1.GetServerInfoRequest;
import dev.prefixd.v1.GetServerInfoResponse;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.ListIndexesRequest;
import dev.prefixd.v1.ListIndexesResponse;
import dev.prefixd.v1.UpdateIndexRequest;
import dev.prefixd.v1.UpdateIndexResponse;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.CompletableFuture;

/** Manages indexes. The proto file is its specification. */
public final class IndexService extends IndexServiceGrpc.IndexServiceImplBase {
  private final Backend backend;
  private final Writes writes;

  public IndexService(Backend backend, Writes writes) {
    this.backend = backend;
    this.writes = writes;
  }

  @Override
  public void createIndex(
      CreateIndexRequest request, StreamObserver<CreateIndexResponse> responses) {
    var response =
        writes.submit(
            request.getSerializedSize(),
            request.getRequestId(),
            () -> new Change.CreateIndex(name(request.getName()), IndexProtos.options(request)),
            outcome ->
                CreateIndexResponse.newBuilder()
                    .setIndex(
                        IndexProtos.message(
                            new IndexStats(
                                request.getName(), IndexProtos.options(request), 0, 0, 0)))
                    .setRevision(outcome.revision())
                    .build());
    Statuses.reply(responses, response);
  }

  @Override
  public void updateIndex(
      UpdateIndexRequest request, StreamObserver<UpdateIndexResponse> responses) {
    String name = request.getName();
    var response =
        writes.submit(
            request.getSerializedSize(),
            request.getRequestId(),
            () -> IndexProtos.update(name(name), request),
            outcome -> updated(Protos.indexName("name", name), outcome.revision()));
    Statuses.reply(responses, response);
  }

  /** The update has been applied, so it succeeds even if the index has been deleted since. */
  private UpdateIndexResponse updated(String name, long revision) {
    var response = UpdateIndexResponse.newBuilder().setRevision(revision);
    try {
      return response
          .setIndex(IndexProtos.message(backend.log().catalog().view(name).stats()))
          .build();
    } catch (RejectedException e) {
      if (e.reason() != RejectedException.Reason.NOT_FOUND) {
        throw e;
      }
      return response.build();
    }
  }

  @Override
  public void deleteIndex(
      DeleteIndexRequest request, StreamObserver<DeleteIndexResponse> responses) {
    var response =
        writes.submit(
            request.getSerializedSize(),
            request.getRequestId(),
            () -> new Change.DeleteIndex(name(request.getName())),
            outcome -> DeleteIndexResponse.newBuilder().setRevision(outcome.revision()).build());
    Statuses.reply(responses, response);
  }

  @Override
  public void getIndex(GetIndexRequest request, StreamObserver<GetIndexResponse> responses) {
    new UnaryRead<>(backend, "GetIndex", request.getName(), "", responses)
        .start(request.getMinRevision(), CostClass.INLINE, () -> describe(name(request.getName())));
  }

  private static Query<GetIndexResponse> describe(String name) {
    return (catalog, stopCheck) -> {
      View view = catalog.view(name);
      return GetIndexResponse.newBuilder()
          .setIndex(IndexProtos.message(view.stats()))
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
            request.getMinRevision(),
            CostClass.INLINE,
            () -> (catalog, stopCheck) -> list(catalog, access));
  }

  private static ListIndexesResponse list(Catalog catalog, IndexAccess access) {
    var response = ListIndexesResponse.newBuilder();
    for (IndexStats stats : catalog.stats()) {
      if (access.permits(stats.name())) {
        response.addIndexes(IndexProtos.message(stats));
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
    start.start(
        request.getMinRevision(), CostClass.INLINE, () -> compaction(name(request.getName())));
  }

  private Query<CompletableFuture<CompactResponse>> compaction(String name) {
    ChangeLog log = backend.log();
    return (catalog, stopCheck) ->
        log.compact(name)
            .thenApply(
                done -> {
                  View view = catalog.view(name);
                  return CompactResponse.newBuilder()
                      .setIndex(IndexProtos.message(view.stats()))
                      .setRevision(view.revision())
                      .build();
                });
  }

  @Override
  public void getServerInfo(
      GetServerInfoRequest request, StreamObserver<GetServerInfoResponse> responses) {
    responses.onNext(GetServerInfoResponse.newBuilder().setVersion(Release.VERSION).build());
    responses.onCompleted();
  }

  private static String name(String name) {
    return IndexAccess.current().resolve("name", name);
  }
}
