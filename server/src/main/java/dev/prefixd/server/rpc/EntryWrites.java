package dev.prefixd.server.rpc;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.v1.DeletePrefixRequest;
import dev.prefixd.v1.DeletePrefixResponse;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.DeleteResponse;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.IncrementResponse;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.PutResponse;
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
                Protos.entries(request.getEntriesList(), 0)),
        outcome ->
            PutResponse.newBuilder()
                .setCreated(outcome.count())
                .setReplaced(outcome.replaced())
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
