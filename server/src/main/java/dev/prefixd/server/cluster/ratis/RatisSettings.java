package dev.prefixd.server.cluster.ratis;

import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.replica.Command;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.RaftConfigKeys;
import org.apache.ratis.client.RaftClientConfigKeys;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.grpc.GrpcConfigKeys;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.server.RaftServerConfigKeys.Log;
import org.apache.ratis.util.SizeInBytes;
import org.apache.ratis.util.TimeDuration;

/** Every way in which we depart from Ratis's defaults, and why. */
final class RatisSettings {
  /** Room for a part or a group with its envelope, and for the largest list of synonyms. */
  static final int MAX_ENTRY_BYTES = 3 * Command.PART_BYTES;

  private RatisSettings() {}

  static RaftProperties server(ClusterConfig config, Path logFolder) {
    RaftProperties p = new RaftProperties();
    RaftConfigKeys.Rpc.setType(p, new PeerTransport());
    RaftServerConfigKeys.setStorageDir(p, List.of(logFolder.toFile()));
    GrpcConfigKeys.Server.setHost(p, config.listen().getAddress().getHostAddress());
    GrpcConfigKeys.Server.setPort(p, config.listen().getPort());
    setTimes(p, config.electionTimeout());
    setSizes(p);
    return p;
  }

  private static void setTimes(RaftProperties p, Duration election) {
    RaftServerConfigKeys.Rpc.setTimeoutMin(p, time(election));
    RaftServerConfigKeys.Rpc.setTimeoutMax(p, time(election.multipliedBy(2)));
    RaftServerConfigKeys.Rpc.setRequestTimeout(p, time(election.multipliedBy(8)));
    // A leader that stepped down may hold the only log that can win: do not bar it for ten seconds.
    RaftServerConfigKeys.LeaderElection.setLeaderStepDownWaitTime(
        p, time(election.multipliedBy(2)));
    // A follower that oversleeps by more than this starts its wait for the leader again.
    RaftServerConfigKeys.setSleepDeviationThreshold(p, time(election));
    // By default a node that was paused for a minute closes itself for good.
    RaftServerConfigKeys.setCloseThreshold(p, time(Duration.ofDays(3650)));
    // The leader must find a follower that comes back before that one gives up on hearing from it.
    Log.Appender.setRetryPolicy(p, "1ms,10, 200ms,2000000000");
    // An entry is a whole group already, so a pause between two gathers nothing.
    Log.Appender.setWaitTimeMin(p, time(Duration.ZERO));
    // A new node is silent while it verifies a large snapshot.
    RaftServerConfigKeys.setStagingTimeout(p, time(Duration.ofSeconds(30)));
    // A transfer that breaks off holds up the follower's entries for the product of these two.
    GrpcConfigKeys.Server.setInstallSnapshotRequestElementLimit(p, 4);
    GrpcConfigKeys.Server.setInstallSnapshotRequestTimeout(p, time(election.multipliedBy(3)));
    // Sessions recognise repeats. Ratis's own cache would only hold a minute of replies.
    RaftServerConfigKeys.RetryCache.setExpiryTime(p, time(Duration.ofSeconds(1)));
  }

  /** The defaults add up to several hundred megabytes of heap. */
  private static void setSizes(RaftProperties p) {
    Log.Appender.setBufferByteLimit(p, SizeInBytes.valueOf(MAX_ENTRY_BYTES));
    Log.Appender.setSnapshotChunkSizeMax(p, megabytes(1));
    Log.setWriteBufferSize(p, megabytes(4));
    Log.setQueueByteLimit(p, megabytes(16));
    Log.setSegmentSizeMax(p, megabytes(4));
    Log.setPreallocatedSize(p, megabytes(1));
    Log.setSegmentCacheNumMax(p, 2);
    Log.setSegmentCacheSizeMax(p, megabytes(16));
    // Count in segments alone: a few entries of a Load are as large as thousands of others.
    Log.setPurgeGap(p, 1);
    RaftServerConfigKeys.Write.setByteLimit(p, megabytes(32));
  }

  static RaftProperties client(Duration timeout) {
    RaftProperties p = new RaftProperties();
    RaftClientConfigKeys.Rpc.setRequestTimeout(p, time(timeout));
    return p;
  }

  private static TimeDuration time(Duration duration) {
    return TimeDuration.valueOf(duration.toMillis(), TimeUnit.MILLISECONDS);
  }

  private static SizeInBytes megabytes(int count) {
    return SizeInBytes.valueOf((long) count << 20);
  }
}
