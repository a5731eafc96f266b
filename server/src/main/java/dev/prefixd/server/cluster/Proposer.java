package dev.prefixd.server.cluster;

import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.model.Daemons;
import dev.prefixd.server.model.RejectedException;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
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
 * <p>All state belongs to one thread, and the methods only queue work for it.
 */
final class Proposer implements Replica.Listener, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Proposer.class);
  private static final Duration TICK = Duration.ofMillis(50);
  private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(10);
  private static final long NO_SESSION = -1;

  /**
   * For a leader that is heard but never answers. It may be merging a large Load, so be patient.
   */
  private static final Duration GIVE_UP = Duration.ofMinutes(10);

  private static final String PAUSED = "this node has been paused; try again";

  static final String NO_MAJORITY =
      "this node has no leader: a majority of the cluster is down or cannot be reached";

  private final RaftNode raft;
  private final PeerLink.Dialer dialer;
  private final Executor background;
  private final Member self;
  private final Duration timeout;
  private final Command.OpenSession open;
  private final ScheduledExecutorService thread = ClusterExecutors.single("proposer");

  private final NavigableMap<Long, Pending> pending = new TreeMap<>();
  private long nextSequence;
  private long session = NO_SESSION;
  private @Nullable Route route;
  private volatile long leaderSeenNanos = System.nanoTime();
  private PauseDetector pauses = new PauseDetector(System.nanoTime());
  private boolean closed;

  private static final class Pending {
    final Command command;
    final CompletableFuture<Outcome> answer;
    final long createdNanos = System.nanoTime();
    @Nullable Route awaiting;
    boolean committed;

    Pending(Command command, CompletableFuture<Outcome> answer) {
      this.command = command;
      this.answer = answer;
    }
  }

  /** The way to a leader: a link, or none if this node leads. */
  private record Route(RaftNode.Leader leader, @Nullable PeerLink link) {}

  Proposer(ClusterConfig config, RaftNode raft, PeerLink.Dialer dialer, Executor background) {
    this.raft = raft;
    this.dialer = dialer;
    this.background = background;
    this.self = config.self();
    this.timeout = config.electionTimeout().multipliedBy(4);
    this.open = new Command.OpenSession(self.id(), new SecureRandom().nextLong());
  }

  void start() {
    leaderSeenNanos = System.nanoTime();
    pauses = new PauseDetector(leaderSeenNanos);
    Daemons.repeat(thread, TICK, this::tick);
  }

  /** How long it is since this node last knew of a leader, or started. Any thread may ask. */
  Duration timeWithoutLeader() {
    return Duration.ofNanos(System.nanoTime() - leaderSeenNanos);
  }

  /** Writes wait out an election, and are refused once there has been time for one. */
  boolean refusesWrites() {
    return timeWithoutLeader().compareTo(timeout) > 0 && raft.leader() == null;
  }

  /** Completes once this node has applied all that was committed before the call. */
  CompletableFuture<Outcome> barrier() {
    return submit(open);
  }

  /** Never blocks. Fails with a {@link RejectedException}. */
  CompletableFuture<Outcome> submit(Command command) {
    CompletableFuture<Outcome> answer = new CompletableFuture<>();
    if (!enqueue(() -> accept(new Pending(command, answer)))) {
      answer.completeExceptionally(Failures.stopping());
    }
    return answer;
  }

  private boolean enqueue(Runnable task) {
    try {
      thread.execute(task);
      return true;
    } catch (RejectedExecutionException stopped) {
      return false;
    }
  }

  private void accept(Pending command) {
    if (closed) {
      command.answer.completeExceptionally(Failures.stopping());
    } else if (pauses.hasJustWoken(System.nanoTime())) {
      command.answer.completeExceptionally(Failures.unavailable(PAUSED));
    } else if (refusesWrites()) {
      command.answer.completeExceptionally(Failures.unavailable(NO_MAJORITY));
    } else {
      pending.put(nextSequence, command);
      send(nextSequence++, command);
    }
  }

  private void tick() {
    if (pauses.hasJustWoken(System.nanoTime())) {
      failAll(Failures.unavailable(PAUSED));
    }
    RaftNode.Leader leader = closed ? null : raft.leader();
    if (route != null && !route.leader().equals(leader)) {
      dropRoute();
    }
    if (leader == null) {
      if (refusesWrites()) {
        failAll(Failures.unavailable(NO_MAJORITY));
      }
      return;
    }
    leaderSeenNanos = System.nanoTime();
    if (route == null) {
      Member member = leader.member();
      route = new Route(leader, member.equals(self) ? null : dialer.open(member, REPLY_TIMEOUT));
    }
    if (session == NO_SESSION && pending.values().stream().noneMatch(p -> open.equals(p.command))) {
      pending.put(nextSequence++, new Pending(open, new CompletableFuture<>()));
    }
    giveUpOnStale();
    pending.forEach(this::send);
  }

  private void giveUpOnStale() {
    long now = System.nanoTime();
    while (!pending.isEmpty()
        && now - pending.firstEntry().getValue().createdNanos > GIVE_UP.toNanos()) {
      RejectedException late = Failures.unavailable("the leader did not confirm the write in time");
      pending.pollFirstEntry().getValue().answer.completeExceptionally(late);
    }
  }

  /** Sends a command unless it is on its way, or must wait for a leader or a session. */
  private void send(long sequence, Pending command) {
    Route way = route;
    if (way == null
        || command.committed
        || command.awaiting != null
        || (session == NO_SESSION && !open.equals(command.command))) {
      return;
    }
    Proposal proposal = new Proposal(session, sequence, pending.firstKey(), command.command);
    RaftClientRequest.Builder write = raft.write(proposal.encode());
    PeerLink link = way.link();
    command.awaiting = way;
    var unused =
        (link == null ? raft.submit(write) : link.submit(write))
            .whenComplete((reply, e) -> enqueue(() -> replied(command, way, reply, e)));
  }

  @SuppressWarnings("ReferenceEquality") // A route to the same leader may have been opened anew.
  private void replied(
      Pending command, Route way, @Nullable RaftClientReply reply, @Nullable Throwable failure) {
    if (reply != null && reply.isSuccess()) {
      command.committed = true;
      return;
    }
    LOG.debug("A proposal to {} failed: {}", way.leader(), Objects.toString(reply), failure);
    if (command.awaiting == way) {
      command.awaiting = null;
    }
    // Any failure but a timeout ends the stream that a link sends on.
    if (way == route
        && way.link() != null
        && failure != null
        && Failures.find(failure, TimeoutIOException.class) == null) {
      dropRoute();
    }
  }

  private void dropRoute() {
    PeerLink link = route == null ? null : route.link();
    route = null;
    pending.values().forEach(command -> command.awaiting = null);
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

  @Override
  public void applied(Proposal proposal, Outcome outcome) {
    enqueue(
        () -> {
          if (open.equals(proposal.command())) {
            switchTo(outcome.revision());
          }
          Pending command = take(proposal);
          if (command != null) {
            command.answer.complete(outcome);
          }
        });
  }

  @Override
  public void rejected(Proposal proposal, RejectedException reason) {
    enqueue(
        () -> {
          Pending command = take(proposal);
          if (command != null) {
            command.answer.completeExceptionally(reason);
          }
        });
  }

  @Override
  public void sessionEnded(long ended) {
    enqueue(
        () -> {
          if (ended == session) {
            switchTo(NO_SESSION);
          }
        });
  }

  private @Nullable Pending take(Proposal proposal) {
    boolean ours =
        proposal.command() instanceof Command.OpenSession
            ? open.equals(proposal.command())
            : proposal.session() == session;
    return ours ? pending.remove(proposal.sequence()) : null;
  }

  /** What was sent in one session must not be sent in another, which would not recognise it. */
  private void switchTo(long opened) {
    if (session != NO_SESSION && session != opened) {
      failAll(Failures.unavailable("another process has spoken for this node; try again"));
    }
    session = opened;
  }

  /** Fails the commands under way, because a snapshot may have skipped their outcomes. */
  void forgetPending() {
    enqueue(() -> failAll(Failures.unavailable("this node fell behind the cluster; try again")));
  }

  private void failAll(RejectedException reason) {
    List<Pending> failed = List.copyOf(pending.values());
    pending.clear();
    failed.forEach(command -> command.answer.completeExceptionally(reason));
  }

  @Override
  public void close() {
    enqueue(
        () -> {
          closed = true;
          dropRoute();
          failAll(Failures.stopping());
        });
    thread.shutdown();
    ClusterExecutors.awaitEnd(thread);
  }
}
