package dev.prefixd.server.cluster;

import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.node.Peers;
import dev.prefixd.server.cluster.ratis.PeerLink;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.proto.RaftProtos.FileChunkProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotReplyProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto.SnapshotChunkProto;
import org.apache.ratis.proto.RaftProtos.RaftGroupIdProto;
import org.apache.ratis.proto.RaftProtos.RaftRpcRequestProto;
import org.apache.ratis.proto.RaftProtos.RequestVoteRequestProto;
import org.apache.ratis.proto.grpc.RaftServerProtocolServiceGrpc;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.apache.ratis.thirdparty.io.grpc.ManagedChannel;
import org.apache.ratis.thirdparty.io.grpc.netty.NettyChannelBuilder;
import org.apache.ratis.thirdparty.io.grpc.stub.StreamObserver;

/** Plays a member that the test has stopped, to send a node single messages of Raft. */
final class FakePeer implements AutoCloseable {
  /** Above any term or position that a test's cluster reaches by itself. */
  static final long FAR = 1_000_000;

  private final Member self;
  private final Member node;
  private final RaftGroupId cluster;
  private final ManagedChannel channel;

  FakePeer(EmbeddedCluster nodes, String self, String node) throws IOException {
    this.self = nodes.member(self);
    this.node = nodes.member(node);
    this.cluster = new PeerLink.Dialer(nodes.config(self)).ask(this.node).cluster();
    this.channel = NettyChannelBuilder.forAddress(this.node.resolve()).usePlaintext().build();
  }

  /** Returns whether the node gives its vote in the term {@link #FAR}. */
  boolean requestVote(Member addressee) {
    RequestVoteRequestProto request =
        RequestVoteRequestProto.newBuilder()
            .setServerRequest(header(addressee))
            .setCandidateTerm(FAR)
            .setCandidateLastEntry(TermIndex.valueOf(FAR - 1, FAR).toProto())
            .build();
    return RaftServerProtocolServiceGrpc.newBlockingStub(channel)
        .withDeadlineAfter(1, TimeUnit.MINUTES)
        .requestVote(request)
        .getServerReply()
        .getSuccess();
  }

  /** Sends one chunk of a snapshot, which is not the last, and waits for the answer. */
  InstallSnapshotReplyProto sendChunk(String transfer, int number) {
    return sendChunk(transfer, number, FAR);
  }

  InstallSnapshotReplyProto sendChunk(String transfer, int number, long leaderTerm) {
    CompletableFuture<InstallSnapshotReplyProto> answer = new CompletableFuture<>();
    StreamObserver<InstallSnapshotRequestProto> stream =
        RaftServerProtocolServiceGrpc.newStub(channel)
            .installSnapshot(
                new StreamObserver<>() {
                  @Override
                  public void onNext(InstallSnapshotReplyProto reply) {
                    answer.complete(reply);
                  }

                  @Override
                  public void onError(Throwable failure) {
                    answer.completeExceptionally(failure);
                  }

                  @Override
                  public void onCompleted() {}
                });
    SnapshotChunkProto.Builder chunk =
        SnapshotChunkProto.newBuilder()
            .setRequestId(transfer)
            .setRequestIndex(number)
            .setTermIndex(TermIndex.valueOf(FAR, FAR).toProto())
            .addFileChunks(
                FileChunkProto.newBuilder()
                    .setFilename("sm/" + FAR + "-" + FAR + "/" + number + ".base")
                    .setData(ByteString.copyFrom(new byte[1024])));
    stream.onNext(
        InstallSnapshotRequestProto.newBuilder()
            .setServerRequest(header(node))
            .setLeaderTerm(leaderTerm)
            .setSnapshotChunk(chunk)
            .build());
    return EmbeddedCluster.get(answer);
  }

  private RaftRpcRequestProto.Builder header(Member addressee) {
    return RaftRpcRequestProto.newBuilder()
        .setRequestorId(Peers.id(self).toByteString())
        .setReplyId(Peers.id(addressee).toByteString())
        .setRaftGroupId(RaftGroupIdProto.newBuilder().setId(cluster.toByteString()));
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }
}
