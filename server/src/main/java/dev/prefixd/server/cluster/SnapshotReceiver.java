package dev.prefixd.server.cluster;

import java.io.IOException;
import java.time.Duration;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotReplyProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto.SnapshotChunkProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotResult;
import org.apache.ratis.server.protocol.RaftServerProtocol;
import org.apache.ratis.server.protocol.TermIndex;
import org.jspecify.annotations.Nullable;

/**
 * Passes the chunks of a leader's snapshot to Ratis, and does two things that Ratis leaves out. It
 * deletes the files of a transfer that broke off. And it makes the new snapshot durable before
 * Ratis deletes the old one and the log. Thread-safe.
 */
final class SnapshotReceiver {
  private final SnapshotFolder snapshots;
  private final LogSync logSync;
  private final Duration timeout;
  private @Nullable String transfer;
  private long lastChunkNanos;

  /** After {@code timeout} without a chunk, a transfer counts as broken. */
  SnapshotReceiver(SnapshotFolder snapshots, LogSync logSync, Duration timeout) {
    this.snapshots = snapshots;
    this.logSync = logSync;
    this.timeout = timeout;
  }

  synchronized InstallSnapshotReplyProto receive(
      InstallSnapshotRequestProto request, RaftServerProtocol ratis) throws IOException {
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
          chunk.getDone() ? finish(request, ratis) : ratis.installSnapshot(request);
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
   * Ratis writes the last chunk and replaces the snapshots in one step. So it gets two chunks here:
   * the data, and then an empty one that ends the transfer.
   */
  private InstallSnapshotReplyProto finish(
      InstallSnapshotRequestProto request, RaftServerProtocol ratis) throws IOException {
    SnapshotChunkProto last = request.getSnapshotChunk();
    InstallSnapshotReplyProto written =
        ratis.installSnapshot(
            request.toBuilder().setSnapshotChunk(last.toBuilder().setDone(false)).build());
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

  synchronized void discardIfStalled() throws IOException {
    if (transfer != null && System.nanoTime() - lastChunkNanos > timeout.toNanos()) {
      discard();
    }
  }

  private void discard() throws IOException {
    transfer = null;
    snapshots.deleteTransfers();
  }
}
