package dev.prefixd.server.cluster.ratis;

import com.google.common.collect.Comparators;
import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.node.Peers;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.ratis.proto.RaftProtos.LogEntryProto.LogEntryBodyCase;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.TransferLeadershipRequest;
import org.apache.ratis.rpc.CallId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.raftlog.LogEntryHeader;
import org.apache.ratis.server.raftlog.RaftLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets a leader that is about to stop make another member lead, so that no write waits for an
 * election.
 *
 * <p>Ratis has the successor stand as soon as it holds the last entry. But a moment after any write
 * commits, Ratis appends a record of that. The successor's log is then the shorter one, it loses,
 * and the cluster waits for a timeout or two. So writes are turned away first, and the log comes to
 * rest.
 */
public final class Handover {
  private static final Logger LOG = LoggerFactory.getLogger(Handover.class);
  private static final Duration POLL = Duration.ofMillis(1);
  private static final Duration MAX_WAIT = Duration.ofSeconds(2);

  private final Duration wait;
  private volatile boolean begun;

  public Handover(Duration electionTimeout) {
    wait = Comparators.min(MAX_WAIT, electionTimeout.multipliedBy(2));
  }

  /** Refuses a write once this has begun. Its sender tries again, with whoever then leads. */
  void checkTakesWrites() throws IOException {
    if (begun) {
      throw new IOException("the leader is handing over");
    }
  }

  void run(RaftServer.Division leader, Member successor) {
    begun = true;
    RaftServer server = leader.getRaftServer();
    try {
      long end = System.nanoTime() + wait.toNanos() / 2;
      while (!isAtRest(leader.getRaftLog()) && System.nanoTime() - end < 0) {
        Thread.sleep(POLL.toMillis());
      }
      server
          .transferLeadershipAsync(
              new TransferLeadershipRequest(
                  ClientId.randomId(),
                  server.getId(),
                  leader.getMemberId().getGroupId(),
                  CallId.getAndIncrement(),
                  Peers.id(successor),
                  wait.toMillis()))
          .get(wait.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (IOException | ExecutionException | TimeoutException e) {
      LOG.info("Could not hand over to {}: {}", successor.id(), Failures.describe(e));
    }
  }

  /** No record follows the commit of a record. */
  private static boolean isAtRest(RaftLog log) {
    return endsWithCommitRecordAt(log, log.getLastCommittedIndex());
  }

  static boolean endsWithCommitRecordAt(RaftLog log, long position) {
    if (log.getNextIndex() != position + 1) {
      return false;
    }
    LogEntryHeader[] entries = log.getEntries(position, position + 1);
    return entries != null
        && entries.length == 1
        && entries[0].getLogEntryBodyCase() == LogEntryBodyCase.METADATAENTRY;
  }
}
