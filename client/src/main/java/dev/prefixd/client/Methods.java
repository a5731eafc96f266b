package dev.prefixd.client;

import dev.prefixd.client.Retries.Kind;
import dev.prefixd.client.UnaryCall.Method;
import dev.prefixd.v1.CommonPrefixRequest;
import dev.prefixd.v1.CommonPrefixResponse;
import dev.prefixd.v1.CompactRequest;
import dev.prefixd.v1.CompactResponse;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.CountResponse;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.CreateIndexResponse;
import dev.prefixd.v1.DeleteIndexRequest;
import dev.prefixd.v1.DeleteIndexResponse;
import dev.prefixd.v1.DeleteMatchingRequest;
import dev.prefixd.v1.DeleteMatchingResponse;
import dev.prefixd.v1.DeletePrefixRequest;
import dev.prefixd.v1.DeletePrefixResponse;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.DeleteResponse;
import dev.prefixd.v1.GetIndexRequest;
import dev.prefixd.v1.GetIndexResponse;
import dev.prefixd.v1.GetRequest;
import dev.prefixd.v1.GetResponse;
import dev.prefixd.v1.GetServerInfoRequest;
import dev.prefixd.v1.GetServerInfoResponse;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.IncrementResponse;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.ListIndexesRequest;
import dev.prefixd.v1.ListIndexesResponse;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PrefixesOfRequest;
import dev.prefixd.v1.PrefixesOfResponse;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.PutResponse;
import dev.prefixd.v1.SingleWrite;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import dev.prefixd.v1.UpdateIndexRequest;
import dev.prefixd.v1.UpdateIndexResponse;
import dev.prefixd.v1.UpdateRequest;
import dev.prefixd.v1.UpdateResponse;
import dev.prefixd.v1.WriteResult;

/** The unary RPCs that the SDK makes. */
final class Methods {
  static final Method<SuggestRequest, SuggestResponse> SUGGEST =
      new Method<>(
          PrefixSearchServiceGrpc.getSuggestMethod(), Kind.READ, SuggestResponse::getRevision);
  static final Method<GetRequest, GetResponse> GET =
      new Method<>(PrefixSearchServiceGrpc.getGetMethod(), Kind.READ, GetResponse::getRevision);
  static final Method<CountRequest, CountResponse> COUNT =
      new Method<>(PrefixSearchServiceGrpc.getCountMethod(), Kind.READ, CountResponse::getRevision);
  static final Method<PrefixesOfRequest, PrefixesOfResponse> PREFIXES_OF =
      new Method<>(
          PrefixSearchServiceGrpc.getPrefixesOfMethod(),
          Kind.READ,
          PrefixesOfResponse::getRevision);
  static final Method<CommonPrefixRequest, CommonPrefixResponse> COMMON_PREFIX =
      new Method<>(
          PrefixSearchServiceGrpc.getCommonPrefixMethod(),
          Kind.READ,
          CommonPrefixResponse::getRevision);
  static final WriteCall.Streamable<PutRequest, PutResponse> PUT =
      new WriteCall.Streamable<>(
          new Method<>(
              PrefixSearchServiceGrpc.getPutMethod(), Kind.WRITE, PutResponse::getRevision),
          SingleWrite.Builder::setPut,
          WriteResult::getPut);
  static final WriteCall.Streamable<DeleteRequest, DeleteResponse> DELETE =
      new WriteCall.Streamable<>(
          new Method<>(
              PrefixSearchServiceGrpc.getDeleteMethod(), Kind.WRITE, DeleteResponse::getRevision),
          SingleWrite.Builder::setDelete,
          WriteResult::getDelete);
  static final WriteCall.Streamable<IncrementRequest, IncrementResponse> INCREMENT =
      new WriteCall.Streamable<>(
          new Method<>(
              PrefixSearchServiceGrpc.getIncrementMethod(),
              Kind.WRITE,
              IncrementResponse::getRevision),
          SingleWrite.Builder::setIncrement,
          WriteResult::getIncrement);
  static final WriteCall.Streamable<UpdateRequest, UpdateResponse> UPDATE =
      new WriteCall.Streamable<>(
          new Method<>(
              PrefixSearchServiceGrpc.getUpdateMethod(), Kind.WRITE, UpdateResponse::getRevision),
          SingleWrite.Builder::setUpdate,
          WriteResult::getUpdate);
  static final Method<DeleteMatchingRequest, DeleteMatchingResponse> DELETE_MATCHING =
      new Method<>(
          PrefixSearchServiceGrpc.getDeleteMatchingMethod(),
          Kind.WRITE,
          DeleteMatchingResponse::getRevision);
  static final Method<DeletePrefixRequest, DeletePrefixResponse> DELETE_PREFIX =
      new Method<>(
          PrefixSearchServiceGrpc.getDeletePrefixMethod(),
          Kind.WRITE,
          DeletePrefixResponse::getRevision);
  static final Method<CreateIndexRequest, CreateIndexResponse> CREATE_INDEX =
      new Method<>(
          IndexServiceGrpc.getCreateIndexMethod(), Kind.WRITE, CreateIndexResponse::getRevision);
  static final Method<GetIndexRequest, GetIndexResponse> GET_INDEX =
      new Method<>(IndexServiceGrpc.getGetIndexMethod(), Kind.READ, GetIndexResponse::getRevision);
  static final Method<ListIndexesRequest, ListIndexesResponse> LIST_INDEXES =
      new Method<>(
          IndexServiceGrpc.getListIndexesMethod(), Kind.READ, ListIndexesResponse::getRevision);
  static final Method<UpdateIndexRequest, UpdateIndexResponse> UPDATE_INDEX =
      new Method<>(
          IndexServiceGrpc.getUpdateIndexMethod(), Kind.SLOW, UpdateIndexResponse::getRevision);
  static final Method<DeleteIndexRequest, DeleteIndexResponse> DELETE_INDEX =
      new Method<>(
          IndexServiceGrpc.getDeleteIndexMethod(), Kind.WRITE, DeleteIndexResponse::getRevision);
  static final Method<CompactRequest, CompactResponse> COMPACT =
      new Method<>(IndexServiceGrpc.getCompactMethod(), Kind.SLOW, CompactResponse::getRevision);
  static final Method<GetServerInfoRequest, GetServerInfoResponse> GET_SERVER_INFO =
      new Method<>(IndexServiceGrpc.getGetServerInfoMethod(), Kind.READ, response -> 0);

  private Methods() {}
}
