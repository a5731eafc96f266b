package dev.prefixd.server.cluster;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.cluster.disk.LogSegments;
import dev.prefixd.server.cluster.disk.LogSync;
import dev.prefixd.server.cluster.disk.NodeFolder;
import dev.prefixd.server.cluster.disk.SnapshotFolder;
import dev.prefixd.server.cluster.disk.SnapshotReceiver;
import dev.prefixd.server.cluster.members.Administration;
import dev.prefixd.server.cluster.members.Joiner;
import dev.prefixd.server.cluster.members.Readiness;
import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.ClusterExecutors;
import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.cluster.node.Membership;
import dev.prefixd.server.cluster.node.NodeInfo;
import dev.prefixd.server.cluster.ratis.Handover;
import dev.prefixd.server.cluster.ratis.NodeService;
import dev.prefixd.server.cluster.ratis.PeerFilter;
import dev.prefixd.server.cluster.ratis.PeerLink;
import dev.prefixd.server.cluster.ratis.PeerTransport;
import dev.prefixd.server.cluster.ratis.RaftNode;
import dev.prefixd.server.cluster.ratis.ReplicaMachine;
import dev.prefixd.server.cluster.ratis.Snapshotter;
import dev.prefixd.server.cluster.replica.Proposal;
import dev.prefixd.server.cluster.replica.Replica;
import dev.prefixd.server.cluster.replica.Seed;
import dev.prefixd.server.cluster.write.FormatGate;
import dev.prefixd.server.cluster.write.Proposer;
import dev.prefixd.server.cluster.write.Uploader;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.model.Daemons;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.store.format.FileBlobStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.ratis.conf.Parameters;
import org.jspecify.annotations.Nullable;

/** One node's share of a replicated log: wires the package's parts together, and runs them. */
public final class ClusterLog implements ChangeLog {
  private static final Duration REVIEW_PERIOD = Duration.ofMillis(50);
  private static final Duration RETRY_PERIOD = Duration.ofMillis(250);

  private final ClusterConfig config;
  private final NodeFolder folder;
  private final FileBlobStore blobs;
  private final Catalog catalog;
  private final Handover handover;
  private final RaftNode raft;
  private final PeerLink.Dialer dialer;
  private final Proposer proposer;
  private final Replica replica;
  private final Readiness readiness;
  private final ReplicaMachine machine;
  private final Snapshotter snapshotter;
  private final Uploader uploader;
  private final LogSync logSync;
  private final SnapshotReceiver receiver;
  private final FormatGate formats;
  private final ExecutorService background = ClusterExecutors.onDemand("calls");
  private final ExecutorService packer = ClusterExecutors.single("packer");
  private final ExecutorService preparer = ClusterExecutors.single("preparer");
  private final ScheduledExecutorService monitor = ClusterExecutors.single("monitor");
  private final ScheduledExecutorService upkeep = ClusterExecutors.single("upkeep");
  private final ScheduledExecutorService redialer = ClusterExecutors.single("redialer");
  private volatile boolean closed;

  /**
   * Recovers what the folder holds, and starts looking for the peers. The log is not serving until
   * it has caught up with them.
   *
   * @throws IOException with a message for the user
   */
  public static ClusterLog open(ClusterConfig config, CompactionPolicy policy) throws IOException {
    return open(config, policy, Snapshotter.Interval.DEFAULT);
  }

  static ClusterLog open(
      ClusterConfig config, CompactionPolicy policy, Snapshotter.Interval interval)
      throws IOException {
    NodeFolder folder = NodeFolder.open(config.folder(), config.self());
    ClusterLog log = null;
    try {
      log = new ClusterLog(config, folder, policy, interval);
      log.start();
      return log;
    } catch (IOException | RuntimeException e) {
      (log != null ? log : folder).close();
      throw e;
    }
  }

  private ClusterLog(
      ClusterConfig config,
      NodeFolder folder,
      CompactionPolicy policy,
      Snapshotter.Interval interval)
      throws IOException {
    this.config = config;
    this.folder = folder;
    blobs = FileBlobStore.open(folder.live());
    blobs.deleteUnopened();
    SnapshotFolder snapshots = new SnapshotFolder(folder.snapshots(), folder.scratch(), blobs);
    catalog = new Catalog(blobs, policy);
    handover = new Handover(config.electionTimeout());
    raft = new RaftNode(config, handover);
    dialer = new PeerLink.Dialer(config);
    replica = new Replica(catalog, blobs, packer, preparer);
    proposer = new Proposer(config, raft, dialer, replica::format, background);
    formats = new FormatGate(config.self(), raft, replica, proposer, dialer);
    logSync = new LogSync(folder::segments);
    readiness = new Readiness(config, folder, raft, proposer);
    receiver =
        new SnapshotReceiver(
            snapshots,
            logSync,
            config.electionTimeout().multipliedBy(12),
            readiness::receivingSnapshot);
    machine = new ReplicaMachine(replica, snapshots, logSync, proposer, readiness);
    snapshotter = new Snapshotter(machine, raft, blobs, logSync, interval);
    uploader = new Uploader(config, catalog, proposer, replica, raft, formats, dialer, background);
  }

  private void start() throws IOException {
    raft.checkAddressIsFree();
    Path backup = folder.phase() == NodeFolder.Phase.BLANK ? config.seed() : null;
    Seed seed = backup == null ? null : Seed.read(backup, blobs);
    Joiner joiner = new Joiner(config, folder, raft, machine, dialer, seed);
    Parameters transport = transport(joiner.origin());
    if (folder.hasEntered()) {
      recover(transport);
    } else {
      raft.start(machine, transport, folder.log(), null);
    }
    background.execute(() -> join(joiner));
    proposer.start();
    snapshotter.start();
    readiness.start();
    Daemons.repeat(monitor, REVIEW_PERIOD, this::review);
    Daemons.repeat(redialer, config.electionTimeout().multipliedBy(2), raft::redialPeers);
    Daemons.repeat(upkeep, config.electionTimeout(), this::keepUp);
  }

  private Parameters transport(String origin) {
    return PeerTransport.parameters(
        config.security(),
        new PeerFilter(config.self(), logSync, receiver, handover, formats::checkNewMember),
        NodeService.serving(
            () -> new NodeInfo(config.self(), Proposal.NEWEST_FORMAT, origin, machine.progress()),
            machine));
  }

  private void recover(Parameters transport) throws IOException {
    try {
      machine.loadSnapshot();
      LogSegments.prepare(folder.segments(), machine.getStateMachineStorage().position());
      raft.start(machine, transport, folder.log(), folder.cluster());
    } catch (IOException | RuntimeException e) {
      throw new IOException(
          "cannot recover %s: %s. A node of a cluster needs no backup: %s"
              .formatted(config.folder(), Failures.describe(e), NodeFolder.REMEDY),
          e);
    }
  }

  private void join(Joiner joiner) {
    try {
      for (String obstacle; (obstacle = joiner.advance()) != null; ) {
        readiness.joining(obstacle);
        Failures.sleep(RETRY_PERIOD);
      }
      readiness.joining(null);
    } catch (IOException | RuntimeException e) {
      readiness.failed(e);
    }
  }

  private void review() {
    readiness.review(machine.position());
    if (readiness.isCaughtUp()) {
      uploader.discardAbandoned();
    }
  }

  /** The periodic work that may block. */
  private void keepUp() {
    try {
      receiver.discardIfStalled();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    formats.raiseIfPossible();
  }

  public Membership membership() {
    return new Administration(config, catalog, raft, readiness, dialer, formats, background);
  }

  public boolean hasLeader() {
    return raft.leader() != null;
  }

  public boolean isLeader() {
    return raft.leads();
  }

  @Override
  public Catalog catalog() {
    return catalog;
  }

  @Override
  public boolean isServing() {
    return !closed && readiness.isServing();
  }

  @Override
  public String whyNotServing() {
    String problem = closed ? whyStopped() : readiness.problem();
    return problem != null ? problem : Readiness.CATCHING_UP;
  }

  @Override
  public CompletableFuture<Outcome> append(Change change, String requestId) {
    String end = whyStopped();
    if (end != null) {
      return CompletableFuture.failedFuture(Failures.unavailable(end));
    }
    if (catalog.refusalOfKeys(change) == null) {
      return submit(change, requestId);
    }
    // Another node may just have made the index go by id.
    return Failures.unwrapped(
        proposer
            .barrier()
            .thenComposeAsync(
                caughtUp -> {
                  RejectedException badKey = catalog.refusalOfKeys(change);
                  return badKey == null
                      ? submit(change, requestId)
                      : CompletableFuture.failedFuture(badKey);
                },
                background));
  }

  private CompletableFuture<Outcome> submit(Change change, String requestId) {
    if (formats.allows(change.format())) {
      return uploader.write(change, requestId);
    }
    return Failures.unwrapped(
        CompletableFuture.runAsync(() -> formats.require(change.format()), background)
            .thenCompose(allowed -> uploader.write(change, requestId)));
  }

  @Override
  public Loader load(String index, boolean replace, boolean keepWeights) {
    return uploader.load(index, replace, keepWeights);
  }

  /**
   * Begins a Load if an index is empty and no other node is filling it, so that any or all nodes
   * can be told to fill it at start-up and one does. While it is empty here, waits for the cluster
   * and for such a node.
   */
  public Optional<Loader> loadIfEmpty(String index) {
    for (; ; Failures.sleep(RETRY_PERIOD)) {
      String end = whyStopped();
      if (end != null) {
        throw Failures.unavailable(end);
      }
      if (!isEmpty(index)) {
        return Optional.empty();
      }
      if (readiness.isCaughtUp() && replica.uploads().isEmpty() && raft.leader() != null) {
        Uploader.Load load = uploader.load(index, false, false);
        // Of Loads that begin at once, the log puts one first. Whatever preceded it is applied
        // here.
        if (load.isFirst() && isEmpty(index)) {
          return Optional.of(load);
        }
        load.close();
      }
    }
  }

  private boolean isEmpty(String index) {
    return catalog.view(index).stats().entries() == 0;
  }

  private @Nullable String whyStopped() {
    return closed ? Failures.stopping().getMessage() : readiness.whyStopped();
  }

  @Override
  public CompletableFuture<Void> compact(String index) {
    // Catch up first if there is a leader, but pack what is here even if there is none.
    return proposer
        .barrier()
        .handle((caughtUp, noLeader) -> index)
        .thenCompose(catalog::compact)
        .thenCompose(packed -> snapshotter.snapshotNow());
  }

  /** For tests. */
  int format() {
    return replica.format();
  }

  /** For tests. */
  long entriesApplied() {
    return machine.position() + 1;
  }

  /** For tests. */
  int uploadCount() {
    return replica.uploads().size();
  }

  @Override
  public synchronized void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try (folder) {
      ClusterExecutors.stop(monitor);
      upkeep.shutdownNow();
      redialer.shutdownNow();
      raft.handOver();
      proposer.close();
      // Ratis waits for every committed entry to be applied, so cut that short first.
      machine.stop();
      for (Replica.UploadInfo upload : replica.uploads()) {
        upload.packed().cancel(false);
        upload.prepared().complete(null);
      }
      catalog.close();
      snapshotter.close();
      ClusterExecutors.stop(packer);
      ClusterExecutors.stop(preparer);
      ClusterExecutors.stop(background);
      raft.close();
    }
  }
}
