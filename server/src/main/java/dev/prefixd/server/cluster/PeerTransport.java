package dev.prefixd.server.cluster;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.grpc.GrpcFactory;
import org.apache.ratis.grpc.server.GrpcLogAppender;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.TransferLeadershipRequest;
import org.apache.ratis.rpc.CallId;
import org.apache.ratis.rpc.RpcFactory;
import org.apache.ratis.rpc.RpcType;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.leader.FollowerInfo;
import org.apache.ratis.server.leader.LeaderState;
import org.apache.ratis.server.leader.LogAppender;
import org.apache.ratis.statemachine.SnapshotInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ratis's gRPC transport, mended so that a leader never abandons a follower. In Ratis 3.2.2 the
 * thread that feeds a follower ends at its first exception and is not restarted, which leaves the
 * follower without entries for the rest of the term. Ratis finds this class by its name.
 */
final class PeerTransport implements RpcType {
  @Override
  public String name() {
    return PeerTransport.class.getName();
  }

  @Override
  public RpcFactory newFactory(Parameters parameters) {
    return new GrpcFactory(parameters) {
      @Override
      public LogAppender newLogAppender(
          RaftServer.Division server, LeaderState leader, FollowerInfo follower) {
        return new Appender(server, leader, follower);
      }
    };
  }

  private static final class Appender extends GrpcLogAppender {
    private static final Logger LOGGER = LoggerFactory.getLogger(PeerTransport.class);
    private static final Duration PAUSE = Duration.ofMillis(100);
    private static final int MAX_FAILURES = 20;

    Appender(RaftServer.Division server, LeaderState leader, FollowerInfo follower) {
      super(server, leader, follower);
    }

    /**
     * A follower whose next entry is the first of the log needs a snapshot too, since the entry
     * before must be named. Ratis throws instead. That is the usual place of a former leader,
     * because each term begins a segment and the log is cut by segments.
     */
    @Override
    public @Nullable SnapshotInfo shouldInstallSnapshot() {
      SnapshotInfo latest = getServer().getStateMachine().getLatestSnapshot();
      long next = getFollower().getNextIndex();
      boolean previousIsGone =
          latest != null
              && next > 0
              && next == getRaftLog().getStartIndex()
              && next - 1 != latest.getIndex()
              && next - 1 != getFollower().getSnapshotIndex();
      return previousIsGone ? latest : super.shouldInstallSnapshot();
    }

    /** The log may be cut while it is read. If failures go on, a new term starts afresh. */
    @Override
    public void run() throws IOException {
      for (int failures = 0; failures < MAX_FAILURES; failures++) {
        try {
          super.run();
          return;
        } catch (InterruptedIOException stopped) {
          throw stopped;
        } catch (IOException | RuntimeException e) {
          if (!isRunning()) {
            return;
          }
          LOGGER.debug("Could not send entries to {}", getFollowerId(), e);
          Failures.sleep(PAUSE);
        }
      }
      LOGGER.warn("Cannot send entries to {}, so this node steps down", getFollowerId());
      RaftServer.Division server = getServer();
      var unused =
          server
              .getRaftServer()
              .transferLeadershipAsync(
                  new TransferLeadershipRequest(
                      ClientId.randomId(),
                      server.getId(),
                      server.getMemberId().getGroupId(),
                      CallId.getAndIncrement(),
                      null,
                      server.properties().maxRpcTimeoutMs()));
    }
  }
}
