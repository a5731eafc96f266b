package dev.prefixd.server.rpc.service;

import static java.util.Objects.requireNonNullElse;

import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.node.Membership;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.server.rpc.wire.Statuses;
import dev.prefixd.v1.AddMemberRequest;
import dev.prefixd.v1.AddMemberResponse;
import dev.prefixd.v1.ClusterServiceGrpc;
import dev.prefixd.v1.GetClusterStatusRequest;
import dev.prefixd.v1.GetClusterStatusResponse;
import dev.prefixd.v1.MemberState;
import dev.prefixd.v1.RemoveMemberRequest;
import dev.prefixd.v1.RemoveMemberResponse;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** {@code prefixd.v1.ClusterService}. It answers while the node is not serving, to say why. */
public final class ClusterService extends ClusterServiceGrpc.ClusterServiceImplBase {
  /** Each call holds a thread while it waits for other nodes. */
  private static final int MAX_CALLS = 16;

  private final Semaphore calls = new Semaphore(MAX_CALLS);
  private final Executor blocking;
  private final @Nullable CompletableFuture<Membership> membership;

  /**
   * Makes the service.
   *
   * @param membership completes when the node has recovered; null on a single server
   */
  public ClusterService(Backend backend, @Nullable CompletableFuture<Membership> membership) {
    this.blocking = backend.blocking();
    this.membership = membership;
  }

  @Override
  public void getClusterStatus(
      GetClusterStatusRequest request, StreamObserver<GetClusterStatusResponse> responses) {
    answer(responses, cluster -> message(cluster.status()));
  }

  @Override
  public void addMember(AddMemberRequest request, StreamObserver<AddMemberResponse> responses) {
    answer(
        responses,
        cluster -> {
          cluster.add(member(request));
          return AddMemberResponse.getDefaultInstance();
        });
  }

  @Override
  public void removeMember(
      RemoveMemberRequest request, StreamObserver<RemoveMemberResponse> responses) {
    answer(
        responses,
        cluster -> {
          cluster.remove(request.getId());
          return RemoveMemberResponse.getDefaultInstance();
        });
  }

  private <T> void answer(StreamObserver<T> responses, Function<Membership, T> call) {
    CompletableFuture<T> answer;
    if (membership == null) {
      answer =
          refusal(
              Reason.FAILED_PRECONDITION,
              "this server is not in a cluster; it was started without --node-id and --peers");
    } else if (!membership.isDone()) {
      answer = refusal(Reason.UNAVAILABLE, "this node is recovering its data");
    } else if (!calls.tryAcquire()) {
      answer = refusal(Reason.RESOURCE_EXHAUSTED, MAX_CALLS + " cluster calls are under way");
    } else {
      answer = membership.thenApplyAsync(call, blocking).whenComplete((r, e) -> calls.release());
    }
    Statuses.reply(responses, answer);
  }

  private static <T> CompletableFuture<T> refusal(Reason reason, String message) {
    return CompletableFuture.failedFuture(new RejectedException(reason, message));
  }

  private static Member member(AddMemberRequest request) {
    try {
      return new Member(request.getId(), request.getAddress());
    } catch (IllegalArgumentException e) {
      throw new RejectedException(Reason.INVALID_ARGUMENT, String.valueOf(e.getMessage()), e);
    }
  }

  private static GetClusterStatusResponse message(Membership.Status status) {
    GetClusterStatusResponse.Builder response =
        GetClusterStatusResponse.newBuilder()
            .setNodeId(status.nodeId())
            .setLeaderId(requireNonNullElse(status.leaderId(), ""))
            .setTerm(status.term())
            .setRevision(status.revision())
            .setServing(status.serving())
            .setLogFormat(status.logFormat())
            .setProblem(requireNonNullElse(status.problem(), ""));
    for (Membership.MemberStatus member : status.members()) {
      response
          .addMembersBuilder()
          .setId(member.member().id())
          .setAddress(member.member().address())
          .setState(MemberState.valueOf("MEMBER_STATE_" + member.state()))
          .setAppliedPosition(member.appliedPosition())
          .setSnapshotPosition(member.snapshotPosition());
    }
    return response.build();
  }
}
