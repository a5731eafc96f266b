package dev.prefixd.server.cluster.ratis;

import dev.prefixd.server.cluster.node.Failures;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.grpc.server.GrpcLogAppender;
import org.apache.ratis.proto.RaftProtos.AppendEntriesRequestProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.TransferLeadershipRequest;
import org.apache.ratis.rpc.CallId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.leader.FollowerInfo;
import org.apache.ratis.server.leader.LeaderState;
import org.apache.ratis.server.raftlog.RaftLogIOException;
import org.apache.ratis.statemachine.SnapshotInfo;
import org.apache.ratis.util.AwaitForSignal;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the log to one follower, and never abandons it. After an exception Ratis would start
 * another appender at once and without end, so a lasting fault would spin and leave the follower
 * behind.
 */
final class Appender extends GrpcLogAppender {
  private static final Logger LOGGER = LoggerFactory.getLogger(Appender.class);
  private static final Duration PAUSE = Duration.ofMillis(100);
  private static final int MAX_FAILURES = 20;
  private static final long HOLD_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
  private static final long BUSY_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private final AwaitForSignal wakeUps = new WakeUps();

  /**
   * Ratis's own drops a signal that comes just before the wait, and the entry then waits for the
   * next heartbeat. With one entry in flight, no later one comes to its rescue.
   */
  private final class WakeUps extends AwaitForSignal {
    private final Semaphore signals = new Semaphore(0);
    private long lastRecordNanos = System.nanoTime() - BUSY_NANOS;
    private long lastRecord = -1;

    WakeUps() {
      super("appender");
    }

    @Override
    public boolean await(long time, TimeUnit unit) throws InterruptedException {
      boolean signalled = signals.tryAcquire(time, unit);
      signals.drainPermits();
      holdCommitRecord();
      return signalled;
    }

    /**
     * Ratis follows each commit with an entry that records it, which costs a follower as much as
     * any other. While commits come in quick succession, it waits to travel with the next write.
     */
    private void holdCommitRecord() throws InterruptedException {
      long next = getFollower().getNextIndex();
      if (next == lastRecord || !Handover.endsWithCommitRecordAt(getRaftLog(), next)) {
        return;
      }
      long now = System.nanoTime();
      boolean busy = now - lastRecordNanos < BUSY_NANOS;
      lastRecord = next;
      lastRecordNanos = now;
      while (busy && getRaftLog().getNextIndex() == next + 1) {
        busy = signals.tryAcquire(now + HOLD_NANOS - System.nanoTime(), TimeUnit.NANOSECONDS);
      }
    }

    @Override
    public void signal() {
      signals.release();
    }
  }

  Appender(RaftServer.Division server, LeaderState leader, FollowerInfo follower) {
    super(server, leader, follower);
  }

  @Override
  public AwaitForSignal getEventAwaitForSignal() {
    return wakeUps;
  }

  /**
   * A transfer to a follower that is down fails only by timeouts, and no heartbeat is sent
   * meanwhile. If it came back then, it would find no leader and serve its old data. So it gets
   * heartbeats alone until it answers one.
   */
  @Override
  public @Nullable SnapshotInfo shouldInstallSnapshot() {
    return isSilent() ? null : super.shouldInstallSnapshot();
  }

  @Override
  public @Nullable AppendEntriesRequestProto newAppendEntriesRequest(long callId, boolean heartbeat)
      throws RaftLogIOException {
    return super.newAppendEntriesRequest(callId, heartbeat || needsSnapshot());
  }

  /** Ratis would not wait at all, since it has entries for the follower. */
  @Override
  public long getWaitTimeMs() {
    return isSilent() && needsSnapshot() ? getHeartbeatWaitTimeMs() : super.getWaitTimeMs();
  }

  private boolean needsSnapshot() {
    return super.shouldInstallSnapshot() != null;
  }

  private boolean isSilent() {
    return getFollower().getLastRpcResponseTime().elapsedTimeMs()
        > getServer().properties().minRpcTimeoutMs();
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
