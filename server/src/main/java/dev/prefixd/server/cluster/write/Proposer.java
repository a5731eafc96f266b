package dev.prefixd.server.cluster.write;

import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.ClusterExecutors;
import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.ratis.PeerLink;
import dev.prefixd.server.cluster.ratis.RaftNode;
import dev.prefixd.server.cluster.ratis.ReplicaMachine;
import dev.prefixd.server.cluster.replica.Command;
import dev.prefixd.server.cluster.replica.Proposal;
import dev.prefixd.server.cluster.replica.Replica;
import dev.prefixd.server.cluster.write.PendingCommands.Group;
import dev.prefixd.server.cluster.write.PendingCommands.Waiting;
import dev.prefixd.server.model.Daemons;
import dev.prefixd.server.model.RejectedException;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.exceptions.TimeoutIOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets this node's commands into the log. It sends each to whoever leads, again and again if need
 * be; {@link Sessions} makes that safe. The answer comes from this node's own replica and not from
 * the leader, so whoever gets it can read the write here.
 *
 * <p>An entry costs far more than a write. So one entry at a time is in flight, and the commands
 * that arrive meanwhile form the next. Format 1 has no groups: there each command is sent at once.
 *
 * <p>All state that is not volatile belongs to one thread, and the methods only queue work for it.
 */
public final class Proposer implements ReplicaMachine.Author, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Proposer.class);
  private static final Duration TICK = Duration.ofMillis(50);
  private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration MAX_LINGER = Duration.ofMillis(4);
  private static final long NO_SESSION = -1;

  /** For a leader that is heard but never answers. It may be applying a large change. */
  private static final Duration GIVE_UP = Duration.ofMinutes(10);

  private static final String PAUSED = "this node has been paused; try again";

  public static final String NO_MAJORITY =
      "this node has no leader: a majority of the cluster is down or cannot be reached";

  private final RaftNode raft;
  private final PeerLink.Dialer dialer;
  private final IntSupplier format;
  private final Executor background;
  private final Member self;
  private final Duration electionWait;
  private final Command.OpenSession open;
  private final ScheduledExecutorService thread = ClusterExecutors.single("proposer");

  private final Queue<Waiting> arrivals = new ConcurrentLinkedQueue<>();

  private final PendingCommands pending = new PendingCommands();

  /** While this is set, an arrival need not wake the thread: the end of the wait will. */
  private volatile boolean awaitingGroup;

  private volatile long session = NO_SESSION;
  private volatile long leaderSeenNanos = System.nanoTime();
  private @Nullable Connection connection;
  private PauseDetector pauses = new PauseDetector(System.nanoTime());
  private int expected;
  private long lingerEndNanos;
  private boolean backingOff;
  private boolean closed;

  /** The way to a leader: a link, or none if this node leads. */
  private record Connection(RaftNode.Leader leader, @Nullable PeerLink link) {}

  /** {@code format} tells which format the log has reached. */
  public Proposer(
      ClusterConfig config,
      RaftNode raft,
      PeerLink.Dialer dialer,
      IntSupplier format,
      Executor background) {
    this.raft = raft;
    this.dialer = dialer;
    this.format = format;
    this.background = background;
    this.self = config.self();
    this.electionWait = config.electionTimeout().multipliedBy(4);
    this.open = new Command.OpenSession(self.id(), new SecureRandom().nextLong());
  }

  public void start() {
    leaderSeenNanos = System.nanoTime();
    pauses = new PauseDetector(leaderSeenNanos);
    Daemons.repeat(thread, TICK, this::tick);
  }

  /** How long it is since this node last knew of a leader, or started. Any thread may ask. */
  public Duration timeWithoutLeader() {
    return Duration.ofNanos(System.nanoTime() - leaderSeenNanos);
  }

  /** Writes wait out an election, and are refused once there has been time for one. */
  public boolean refusesWrites() {
    return timeWithoutLeader().compareTo(electionWait) > 0 && raft.leader() == null;
  }

  /** Completes once this node has applied all that was committed before the call. */
  public CompletableFuture<Outcome> barrier() {
    return submit(open);
  }

  /** Never blocks. Fails with a {@link RejectedException}. */
  CompletableFuture<Outcome> submit(Command command) {
    Waiting arrival = new Waiting(command);
    arrivals.add(arrival);
    if (!awaitingGroup && !enqueue(this::flush)) {
      arrivals.remove(arrival);
      arrival.answer.completeExceptionally(Failures.stopping());
    }
    return arrival.answer;
  }

  private boolean enqueue(Runnable task) {
    try {
      thread.execute(task);
      return true;
    } catch (RejectedExecutionException stopped) {
      return false;
    }
  }

  /** Takes in the arrivals, and sends what may be sent. */
  private void flush() {
    boolean grouping = format.getAsInt() > 1;
    // Cleared before the queue is read, so that an arrival is either seen here or wakes the thread.
    awaitingGroup = grouping && pending.hasInFlight();
    for (Waiting arrival; (arrival = arrivals.poll()) != null; ) {
      accept(arrival);
    }
    while (connection != null && !backingOff && !awaitingGroup && !isLingering()) {
      Group group = pending.nextGroup(session, this::maySend, grouping);
      if (group == null) {
        return;
      }
      awaitingGroup = grouping;
      expected = 0;
      send(group, connection);
    }
  }

  /**
   * Callers who get an answer often write again at once. If the next entry left without them, they
   * would split into two halves that take turns, and each write would wait for two rounds. So it
   * waits for as many writes as were answered, but for half a round at most.
   */
  private void linger(Group applied) {
    long now = System.nanoTime();
    long nanos = Math.min(MAX_LINGER.toNanos(), (now - applied.createdNanos) / 2);
    expected = pending.unsentCount() + arrivals.size() + applied.commands.size();
    lingerEndNanos = now + nanos;
    if (expected > 1 && !thread.isShutdown()) {
      var unused = thread.schedule(this::flush, nanos, TimeUnit.NANOSECONDS);
    }
  }

  private boolean isLingering() {
    return pending.unsentCount() < expected && System.nanoTime() - lingerEndNanos < 0;
  }

  private void accept(Waiting command) {
    if (closed) {
      command.answer.completeExceptionally(Failures.stopping());
    } else if (pauses.hasJustWoken(System.nanoTime())) {
      command.answer.completeExceptionally(Failures.unavailable(PAUSED));
    } else if (refusesWrites()) {
      command.answer.completeExceptionally(Failures.unavailable(NO_MAJORITY));
    } else {
      pending.add(command);
    }
  }

  /** Without a session, only the command that opens one can go. */
  private boolean maySend(Command command) {
    return session != NO_SESSION || open.equals(command);
  }

  private void send(Group group, Connection way) {
    RaftClientRequest.Builder write = raft.write(Proposal.encodeEntry(group.proposals));
    group.proposals.clear();
    PeerLink link = way.link();
    var unused =
        (link == null ? raft.submit(write) : link.submit(write))
            .whenComplete((reply, e) -> enqueue(() -> replied(group, reply, e)));
  }

  private void replied(Group group, @Nullable RaftClientReply reply, @Nullable Throwable failure) {
    // A group that is no longer in flight was applied here, or sent on an earlier connection.
    if (!pending.endFlight(group)) {
      return;
    }
    if (reply == null || !reply.isSuccess()) {
      LOG.debug("A proposal to {} failed: {}", connection, Objects.toString(reply), failure);
      backingOff = true;
      pending.sendAgain(group);
      // Any failure but a timeout ends the stream that a link sends on.
      if (failure != null && Failures.find(failure, TimeoutIOException.class) == null) {
        disconnect();
      }
    }
    flush();
  }

  private void tick() {
    if (pauses.hasJustWoken(System.nanoTime())) {
      failAll(Failures.unavailable(PAUSED));
    }
    RaftNode.Leader leader = closed ? null : raft.leader();
    if (connection != null && !connection.leader().equals(leader)) {
      disconnect();
    }
    if (leader != null) {
      leaderSeenNanos = System.nanoTime();
      connect(leader);
      giveUpOnStale();
    } else if (refusesWrites()) {
      failAll(Failures.unavailable(NO_MAJORITY));
    }
    backingOff = false;
    flush();
  }

  private void connect(RaftNode.Leader leader) {
    if (connection == null) {
      Member member = leader.member();
      connection =
          new Connection(leader, member.equals(self) ? null : dialer.open(member, REPLY_TIMEOUT));
    }
    if (session == NO_SESSION && !pending.contains(open)) {
      accept(new Waiting(open));
    }
  }

  private void disconnect() {
    PeerLink link = connection == null ? null : connection.link();
    connection = null;
    pending.sendAllAgain();
    if (link != null) {
      background.execute(
          () -> {
            try {
              link.close();
            } catch (IOException e) {
              LOG.debug("Could not close the link to a former leader", e);
            }
          });
    }
  }

  private void giveUpOnStale() {
    for (Waiting stale; (stale = pending.removeOlderThan(GIVE_UP)) != null; ) {
      stale.answer.completeExceptionally(
          Failures.unavailable("the leader did not confirm the write in time"));
    }
  }

  @Override
  public void applied(List<Replica.Result> results) {
    if (!results.isEmpty()) {
      enqueue(() -> answer(results));
    }
  }

  @Override
  public boolean isOurs(Proposal proposal) {
    return proposal.command() instanceof Command.OpenSession
        ? open.equals(proposal.command())
        : proposal.session() == session;
  }

  private void answer(List<Replica.Result> results) {
    List<Runnable> answers = new ArrayList<>(results.size());
    Group applied = null;
    for (Replica.Result result : results) {
      Proposal proposal = result.proposal();
      if (!isOurs(proposal)) {
        continue;
      }
      if (result instanceof Replica.SessionEnded) {
        switchTo(NO_SESSION);
        continue;
      }
      if (result instanceof Replica.Applied opened && open.equals(proposal.command())) {
        switchTo(opened.outcome().revision());
      }
      Waiting command = pending.remove(proposal.sequence());
      if (command != null) {
        Group group = command.sentIn;
        if (group != null && pending.endFlight(group) && format.getAsInt() > 1) {
          applied = group;
        }
        answers.add(() -> complete(command.answer, result));
      }
    }
    try {
      if (applied != null) {
        linger(applied);
      }
      flush();
    } finally {
      answers.forEach(Runnable::run);
    }
  }

  private static void complete(CompletableFuture<Outcome> answer, Replica.Result result) {
    if (result instanceof Replica.Applied applied) {
      answer.complete(applied.outcome());
    } else if (result instanceof Replica.Rejected rejected) {
      answer.completeExceptionally(rejected.reason());
    }
  }

  /** What was sent in one session must not be sent in another, which would not recognise it. */
  private void switchTo(long opened) {
    if (session != NO_SESSION && session != opened) {
      failAll(Failures.unavailable("another process has spoken for this node; try again"));
    }
    session = opened;
  }

  /** Fails the commands under way, because a snapshot may have skipped their outcomes. */
  public void forgetPending() {
    enqueue(() -> failAll(Failures.unavailable("this node fell behind the cluster; try again")));
  }

  /** Includes the arrivals, which may have waited for as long as the rest. */
  private void failAll(RejectedException reason) {
    List<Waiting> failed = pending.removeAll();
    awaitingGroup = false;
    for (Waiting arrival; (arrival = arrivals.poll()) != null; ) {
      failed.add(arrival);
    }
    failed.forEach(command -> command.answer.completeExceptionally(reason));
  }

  @Override
  public void close() {
    enqueue(
        () -> {
          closed = true;
          disconnect();
          failAll(Failures.stopping());
        });
    thread.shutdown();
    ClusterExecutors.awaitEnd(thread);
  }
}
