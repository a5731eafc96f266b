package dev.prefixd.server.rpc.service;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.rpc.access.IndexAccess;
import dev.prefixd.server.rpc.wire.Checks;
import dev.prefixd.server.rpc.wire.Protos;
import dev.prefixd.v1.DeleteMatchingRequest;
import dev.prefixd.v1.DeleteMatchingResponse;
import dev.prefixd.v1.DeletePrefixRequest;
import dev.prefixd.v1.DeletePrefixResponse;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.DeleteResponse;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.IncrementResponse;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.PutResponse;
import dev.prefixd.v1.UpdateRequest;
import dev.prefixd.v1.UpdateResponse;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/**
 * Validates the requests that change entries, and words their responses, whether they came as calls
 * or on a Write stream. A bad request fails its future.
 */
final class EntryWrites {
  private final Writes writes;

  EntryWrites(Writes writes) {
    this.writes = writes;
  }

  CompletableFuture<PutResponse> put(PutRequest request, IndexAccess access) {
    return writes.submit(
        request.getSerializedSize(),
        request.getRequestId(),
        () ->
            new Change.Put(
                access.resolve("index", request.getIndex()),
                Protos.entries(request.getEntriesList(), 0),
                request.getKeepWeights()),
        outcome ->
            PutResponse.newBuilder()
                .setCreated(outcome.count())
                .setReplaced(outcome.replaced())
                .setRevision(outcome.revision())
                .build());
  }

  CompletableFuture<UpdateResponse> update(UpdateRequest request, IndexAccess access) {
    int asked = request.getUpdatesCount();
    return writes.submit(
        request.getSerializedSize(),
        request.getRequestId(),
        () ->
            new Change.Update(
                access.resolve("index", request.getIndex()),
                Protos.updates(request.getUpdatesList())),
        outcome ->
            UpdateResponse.newBuilder()
                .setUpdated(outcome.count())
                .setMissing(asked - outcome.count())
                .setRevision(outcome.revision())
                .build());
  }

  CompletableFuture<DeleteResponse> delete(DeleteRequest request, IndexAccess access) {
    return writes.submit(
        request.getSerializedSize(),
        request.getRequestId(),
        () ->
            new Change.Delete(
                access.resolve("index", request.getIndex()), Protos.keys(request.getKeysList())),
        outcome ->
            DeleteResponse.newBuilder()
                .setDeleted(outcome.count())
                .setRevision(outcome.revision())
                .build());
  }

  CompletableFuture<DeletePrefixResponse> deletePrefix(
      DeletePrefixRequest request, IndexAccess access) {
    return writes.submit(
        request.getSerializedSize(),
        request.getRequestId(),
        () ->
            new Change.DeletePrefix(
                access.resolve("index", request.getIndex()),
                Queries.prefix(request.getPrefix()),
                request.getAll()),
        outcome ->
            DeletePrefixResponse.newBuilder()
                .setDeleted(outcome.count())
                .setRevision(outcome.revision())
                .build());
  }

  CompletableFuture<DeleteMatchingResponse> deleteMatching(
      DeleteMatchingRequest request, IndexAccess access) {
    return writes.submit(
        request.getSerializedSize(),
        request.getRequestId(),
        () ->
            new Change.DeleteMatching(access.resolve("index", request.getIndex()), filter(request)),
        outcome ->
            DeleteMatchingResponse.newBuilder()
                .setDeleted(outcome.count())
                .setRevision(outcome.revision())
                .build());
  }

  private static TagFilter filter(DeleteMatchingRequest request) {
    if (request.getTagsCount() == 0 && request.getAnyTagsCount() == 0) {
      throw Checks.invalid(
          "tags and any_tags are both empty; to delete everything, use DeletePrefix with all");
    }
    return Queries.filter(
        request.getTagsList(), request.getAnyTagsList(), request.getNotTagsList());
  }

  CompletableFuture<IncrementResponse> increment(IncrementRequest request, IndexAccess access) {
    return writes.submit(
        request.getSerializedSize(),
        request.getRequestId(),
        () ->
            new Change.Increment(
                access.resolve("index", request.getIndex()),
                Protos.key(request.getTerm(), request.getId()),
                Checks.finite("delta", request.getDelta())),
        outcome ->
            IncrementResponse.newBuilder()
                .setEntry(Protos.message(Objects.requireNonNull(outcome.entry())))
                .setRevision(outcome.revision())
                .build());
  }
}
