package dev.prefixd.server.cluster.disk;

import java.io.IOException;
import java.time.Duration;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotReplyProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto.SnapshotChunkProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotResult;
import org.apache.ratis.proto.RaftProtos.RaftRpcReplyProto;
import org.apache.ratis.proto.RaftProtos.RaftRpcRequestProto;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.util.ProtoUtils;
import org.jspecify.annotations.Nullable;

/**
 * Passes the chunks of a leader's snapshot to Ratis, and does what Ratis leaves out. It reports
 * that a transfer is under way, deletes the files of one that broke off, and makes the new snapshot
 * durable before Ratis deletes the old one and the log. Thread-safe.
 */
public final class SnapshotReceiver {
  private final SnapshotFolder snapshots;
  private final LogSync logSync;
  private final Duration timeout;
  private final Runnable onChunk;
  private @Nullable String transfer;
  private long lastChunkNanos;

  /**
   * @param timeout after this long without a chunk, a transfer counts as broken
   * @param onChunk runs for each chunk of a snapshot that the node needs
   */
  public SnapshotReceiver(
      SnapshotFolder snapshots, LogSync logSync, Duration timeout, Runnable onChunk) {
    this.snapshots = snapshots;
    this.logSync = logSync;
    this.timeout = timeout;
    this.onChunk = onChunk;
  }

  public synchronized InstallSnapshotReplyProto receive(
      InstallSnapshotRequestProto request, RaftServer ratis) throws IOException {
    RaftGroupId cluster = ProtoUtils.toRaftGroupId(request.getServerRequest().getRaftGroupId());
    long term = ratis.getDivision(cluster).getInfo().getCurrentTerm();
    if (request.getLeaderTerm() < term) {
      return notLeader(request, term);
    }
    SnapshotChunkProto chunk = request.getSnapshotChunk();
    if (chunk.getRequestIndex() == 0) {
      discard();
      transfer = chunk.getRequestId();
    } else if (!chunk.getRequestId().equals(transfer)) {
      throw new IOException("the earlier chunks of this snapshot have been discarded");
    }
    boolean ended = true;
    try {
      InstallSnapshotReplyProto reply =
          chunk.getDone() ? finish(request, ratis) : write(request, ratis);
      ended = chunk.getDone();
      return reply;
    } finally {
      lastChunkNanos = System.nanoTime();
      if (ended) {
        discard();
      }
    }
  }

  /**
   * A deposed leader must not end its successor's transfer. Nor may Ratis see its chunk: Ratis
   * would refuse the data, but still adopt the list of members that comes with it.
   */
  private static InstallSnapshotReplyProto notLeader(
      InstallSnapshotRequestProto request, long term) {
    RaftRpcRequestProto header = request.getServerRequest();
    return InstallSnapshotReplyProto.newBuilder()
        .setServerReply(
            RaftRpcReplyProto.newBuilder()
                .setRequestorId(header.getRequestorId())
                .setReplyId(header.getReplyId())
                .setRaftGroupId(header.getRaftGroupId()))
        .setTerm(term)
        .setRequestIndex(request.getSnapshotChunk().getRequestIndex())
        .setResult(InstallSnapshotResult.NOT_LEADER)
        .build();
  }

  private InstallSnapshotReplyProto write(InstallSnapshotRequestProto request, RaftServer ratis)
      throws IOException {
    InstallSnapshotReplyProto reply = ratis.installSnapshot(request);
    if (reply.getResult() == InstallSnapshotResult.SUCCESS) {
      onChunk.run();
    }
    return reply;
  }

  /**
   * Ratis writes the last chunk and replaces the snapshots in one step. So it gets two chunks here:
   * the data, and then an empty one that ends the transfer.
   */
  private InstallSnapshotReplyProto finish(InstallSnapshotRequestProto request, RaftServer ratis)
      throws IOException {
    SnapshotChunkProto last = request.getSnapshotChunk();
    InstallSnapshotReplyProto written =
        write(request.toBuilder().setSnapshotChunk(last.toBuilder().setDone(false)).build(), ratis);
    if (written.getResult() != InstallSnapshotResult.SUCCESS) {
      return written;
    }
    // The list of members came with the chunks, and a restart needs it with the snapshot.
    logSync.sync();
    TermIndex at = TermIndex.valueOf(last.getTermIndex());
    snapshots.keepIncoming(last.getRequestId(), at);
    SnapshotChunkProto.Builder end =
        last.toBuilder().clearFileChunks().setRequestIndex(last.getRequestIndex() + 1);
    InstallSnapshotReplyProto installed =
        ratis.installSnapshot(request.toBuilder().setSnapshotChunk(end).build());
    snapshots.dropIncoming(at);
    return installed.toBuilder().setRequestIndex(last.getRequestIndex()).build();
  }

  public synchronized void discardIfStalled() throws IOException {
    if (transfer != null && System.nanoTime() - lastChunkNanos > timeout.toNanos()) {
      discard();
    }
  }

  private void discard() throws IOException {
    transfer = null;
    snapshots.deleteTransfers();
  }
}
