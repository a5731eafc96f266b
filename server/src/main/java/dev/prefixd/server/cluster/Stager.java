package dev.prefixd.server.cluster;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.store.WriteCodec;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Sends changes that are too big for one entry as stages, and clears away abandoned stages. */
final class Stager {
  private final Member self;
  private final Proposer proposer;
  private final Replica replica;
  private final RaftNode raft;
  private final Duration abandonAfter;
  private final SecureRandom ids = new SecureRandom();

  /** The stages that this process is feeding. An id is here before the log has heard of it. */
  private final Set<Long> feeding = ConcurrentHashMap.newKeySet();

  private final Set<Long> discarding = ConcurrentHashMap.newKeySet();

  Stager(ClusterConfig config, Proposer proposer, Replica replica, RaftNode raft) {
    this.self = config.self();
    this.proposer = proposer;
    this.replica = replica;
    this.raft = raft;
    this.abandonAfter = config.electionTimeout().multipliedBy(16);
  }

  /** Submits an encoded write, whatever its size. Never blocks. */
  CompletableFuture<Outcome> write(byte[] write) {
    if (write.length <= Command.PART_BYTES) {
      return proposer.submit(new Command.Apply(write));
    }
    Feed feed = new Feed();
    for (int from = 0; from < write.length; from += Command.PART_BYTES) {
      feed.add(Arrays.copyOfRange(write, from, Math.min(write.length, from + Command.PART_BYTES)));
    }
    CompletableFuture<Outcome> answer = feed.then(new Command.CommitWrite(feed.id));
    var unused = answer.whenComplete((outcome, failure) -> feed.close());
    return answer;
  }

  /** Begins a Load, and returns once the cluster knows of it. */
  Load load(Catalog catalog, String index, boolean replace) {
    Feed feed = new Feed();
    try {
      feed.add(WriteCodec.encodeEntries(List.of()));
      Failures.await(feed.last);
      // Only now is this node sure to know an index that another has just created.
      return new Load(feed, index, replace, catalog.view(index).options());
    } catch (RuntimeException e) {
      feed.close();
      throw e;
    }
  }

  /**
   * Asks the log to drop the stages that nobody will finish: each node its own, and the leader
   * those of nodes that it no longer hears from. The entry does the dropping, so all replicas
   * agree.
   */
  void sweep() {
    for (Replica.StageInfo stage : replica.stages()) {
      if (isAbandoned(stage) && discarding.add(stage.id())) {
        var unused =
            proposer
                .submit(new Command.Discard(stage.id()))
                .whenComplete((outcome, failure) -> discarding.remove(stage.id()));
      }
    }
  }

  private boolean isAbandoned(Replica.StageInfo stage) {
    if (stage.node().equals(self.id())) {
      return !feeding.contains(stage.id());
    }
    if (!raft.leads()) {
      return false;
    }
    return raft.members().stream().noneMatch(member -> member.id().equals(stage.node()))
        || raft.followers().stream()
            .filter(follower -> follower.member().id().equals(stage.node()))
            .anyMatch(follower -> follower.silence().compareTo(abandonAfter) > 0);
  }

  /** The commands of one stage. Each is sent when the one before has been applied. */
  private final class Feed {
    final long id = ids.nextLong();
    CompletableFuture<?> last = CompletableFuture.completedFuture(null);
    private int parts;

    Feed() {
      feeding.add(id);
    }

    void add(byte[] part) {
      last = then(new Command.AddPart(id, parts++, part));
    }

    CompletableFuture<Outcome> then(Command command) {
      CompletableFuture<Outcome> answer = new CompletableFuture<>();
      // Unlike thenCompose, this passes a failure on as it is.
      var unused =
          last.thenCompose(previous -> proposer.submit(command))
              .whenComplete(
                  (outcome, failure) -> {
                    if (failure == null) {
                      answer.complete(outcome);
                    } else {
                      answer.completeExceptionally(Failures.rejection(failure));
                    }
                  });
      return answer;
    }

    /** Leaves whatever remains of the stage to {@link #sweep}. */
    void close() {
      feeding.remove(id);
    }
  }

  /** A Load. It holds the part that is on its way to the log, and the one that it is filling. */
  final class Load implements ChangeLog.Loader {
    private final List<Entry> buffer = new ArrayList<>();
    private final Feed feed;
    private final String index;
    private final boolean replace;
    private final IndexOptions options;
    private long bufferedBytes;

    private Load(Feed feed, String index, boolean replace, IndexOptions options) {
      this.feed = feed;
      this.index = index;
      this.replace = replace;
      this.options = options;
    }

    /** Whether no other big change was under way when this one began. */
    boolean isFirst() {
      return replica.stages().stream().limit(1).anyMatch(stage -> stage.id() == feed.id);
    }

    @Override
    public void add(List<Entry> entries) {
      for (Entry entry : entries) {
        long bytes = mostBytes(entry);
        if (bufferedBytes + bytes > Command.PART_BYTES) {
          flush();
        }
        buffer.add(entry);
        bufferedBytes += bytes;
      }
    }

    /** A bound on an entry's encoded size: a char takes at most three bytes of UTF-8. */
    private static long mostBytes(Entry entry) {
      long bytes = 24 + entry.payload().size() + 3L * (entry.term().length() + entry.id().length());
      for (List<String> texts : List.of(entry.tags(), entry.aliases())) {
        for (String text : texts) {
          bytes += 4 + 3L * text.length();
        }
      }
      return bytes;
    }

    private void flush() {
      byte[] part = WriteCodec.encodeEntries(buffer);
      buffer.clear();
      bufferedBytes = 0;
      Failures.await(feed.last);
      feed.add(part);
    }

    @Override
    public Outcome commit() {
      flush();
      Failures.await(feed.then(new Command.Seal(feed.id, options)));
      // The other nodes pack meanwhile. Entries that cannot be packed are refused here,
      // uncommitted.
      Replica.StageInfo stage =
          replica.stages().stream()
              .filter(candidate -> candidate.id() == feed.id)
              .findAny()
              .orElseThrow(Replica::dropped);
      try {
        Failures.await(stage.packed());
      } catch (CancellationException discarded) {
        throw Replica.dropped();
      }
      return Failures.await(proposer.submit(new Command.CommitLoad(feed.id, index, replace)));
    }

    @Override
    public void close() {
      feed.close();
    }
  }
}
