package dev.prefixd.server.cluster.write;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.ratis.PeerLink;
import dev.prefixd.server.cluster.ratis.RaftNode;
import dev.prefixd.server.cluster.replica.Command;
import dev.prefixd.server.cluster.replica.Replica;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.store.format.WriteCodec;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * Submits changes. One that is too big for an entry, or too slow to apply unprepared, goes as an
 * upload. Also clears away abandoned uploads.
 */
public final class Uploader {

  private final Member self;
  private final Catalog catalog;
  private final Proposer proposer;
  private final Replica replica;
  private final RaftNode raft;
  private final FormatGate formats;
  private final PreparationPoller poller;
  private final Executor background;
  private final Duration abandonAfter;
  private final SecureRandom ids = new SecureRandom();

  /** The uploads that this process is sending. An id is here before the log has heard of it. */
  private final Set<Long> sending = ConcurrentHashMap.newKeySet();

  private final Set<Long> discarding = ConcurrentHashMap.newKeySet();

  public Uploader(
      ClusterConfig config,
      Catalog catalog,
      Proposer proposer,
      Replica replica,
      RaftNode raft,
      FormatGate formats,
      PeerLink.Dialer dialer,
      Executor background) {
    this.self = config.self();
    this.catalog = catalog;
    this.proposer = proposer;
    this.replica = replica;
    this.raft = raft;
    this.formats = formats;
    this.poller = new PreparationPoller(config, raft, dialer);
    this.background = background;
    this.abandonAfter = config.electionTimeout().multipliedBy(16);
  }

  /** Submits any change but a Load, whatever its size. Never blocks. */
  public CompletableFuture<Outcome> write(Change change, String requestId) {
    // The leader gives the write its time.
    byte[] write = WriteCodec.encode(new Write(change, requestId, 0));
    boolean large = catalog.isLarge(change);
    if (write.length <= Command.PART_BYTES && !(large && canPrepare())) {
      Supplier<CompletableFuture<Outcome>> submit = () -> proposer.submit(new Command.Apply(write));
      // A small write may still have to wait until its index has room.
      return large ? submit.get() : catalog.whenPrepared(change, submit);
    }
    Sender sender = new Sender();
    for (int from = 0; from < write.length; from += Command.PART_BYTES) {
      sender.add(
          Arrays.copyOfRange(write, from, Math.min(write.length, from + Command.PART_BYTES)));
    }
    CompletableFuture<Outcome> answer = sender.commit(new Command.CommitWrite(sender.id), large);
    var unused = answer.whenComplete((outcome, failure) -> sender.close());
    return answer;
  }

  private boolean canPrepare() {
    return replica.format() > 1;
  }

  /** Begins a Load, and returns once the cluster knows of it. */
  public Load load(String index, boolean replace, boolean keepWeights) {
    formats.require(keepWeights ? 3 : 1);
    Sender sender = new Sender();
    try {
      sender.add(WriteCodec.encodeEntries(List.of()));
      Failures.await(sender.last);
      // Only now is this node sure to know an index that another has just created.
      return new Load(
          sender,
          new Command.CommitLoad(sender.id, index, replace, keepWeights),
          catalog.view(index).options());
    } catch (RuntimeException e) {
      sender.close();
      throw e;
    }
  }

  /**
   * Asks the log to drop the uploads that nobody will finish: each node its own, and the leader
   * those of nodes that it no longer hears from. The entry does the dropping, so all replicas
   * agree.
   */
  public void discardAbandoned() {
    for (Replica.UploadInfo upload : replica.uploads()) {
      if (isAbandoned(upload) && discarding.add(upload.id())) {
        var unused =
            proposer
                .submit(new Command.Discard(upload.id()))
                .whenComplete((outcome, failure) -> discarding.remove(upload.id()));
      }
    }
  }

  private boolean isAbandoned(Replica.UploadInfo upload) {
    if (upload.node().equals(self.id())) {
      return !sending.contains(upload.id());
    }
    if (!raft.leads()) {
      return false;
    }
    return raft.members().stream().noneMatch(member -> member.id().equals(upload.node()))
        || raft.followers().stream()
            .filter(follower -> follower.member().id().equals(upload.node()))
            .anyMatch(follower -> follower.silence().compareTo(abandonAfter) > 0);
  }

  /** The commands of one upload. Each is sent when the one before has been applied. */
  private final class Sender {
    final long id = ids.nextLong();
    CompletableFuture<?> last = CompletableFuture.completedFuture(null);
    long packingNanos;
    private int parts;

    Sender() {
      sending.add(id);
    }

    void add(byte[] part) {
      last = then(new Command.AddPart(id, parts++, part));
    }

    CompletableFuture<Outcome> then(Command command) {
      return Failures.unwrapped(last.thenCompose(previous -> proposer.submit(command)));
    }

    /** A large change is committed once the nodes have prepared it. */
    CompletableFuture<Outcome> commit(Command.Commit commit, boolean large) {
      if (large && canPrepare()) {
        last = then(new Command.Prepare(commit)).thenCompose(this::whenPrepared);
      }
      return then(commit);
    }

    private CompletableFuture<Void> whenPrepared(Outcome announced) {
      long start = System.nanoTime();
      return replica
          .upload(id)
          .orElseThrow(Replica::dropped)
          .prepared()
          .thenRunAsync(
              () ->
                  poller.awaitPeers(
                      id,
                      announced.revision(),
                      Duration.ofNanos(System.nanoTime() - start + packingNanos)),
              background);
    }

    /** Leaves whatever remains of the upload to {@link #discardAbandoned}. */
    void close() {
      sending.remove(id);
    }
  }

  /**
   * A Load. It fills a part only when the last has been applied. Other writes have the log to
   * themselves meanwhile, where they would otherwise wait for one part and then travel with the
   * next.
   */
  public final class Load implements ChangeLog.Loader {
    private final List<Entry> buffer = new ArrayList<>();
    private final Sender sender;
    private final Command.CommitLoad commit;
    private final IndexOptions options;
    private long bufferedBytes;

    private Load(Sender sender, Command.CommitLoad commit, IndexOptions options) {
      this.sender = sender;
      this.commit = commit;
      this.options = options;
    }

    /** Whether no other big change was under way when this one began. */
    public boolean isFirst() {
      return replica.uploads().stream().limit(1).anyMatch(upload -> upload.id() == sender.id);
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
      long bytes = 48 + entry.payload().size() + 3L * (entry.term().length() + entry.id().length());
      Map<String, String> fields = entry.fields();
      for (Collection<String> texts :
          List.of(entry.tags(), entry.aliases(), fields.keySet(), fields.values())) {
        for (String text : texts) {
          bytes += 4 + 3L * text.length();
        }
      }
      return bytes;
    }

    private void flush() {
      formats.require(Entry.format(buffer));
      byte[] part = WriteCodec.encodeEntries(buffer);
      buffer.clear();
      bufferedBytes = 0;
      sender.add(part);
      Failures.await(sender.last);
    }

    @Override
    public Outcome commit() {
      flush();
      Failures.await(sender.then(new Command.Pack(sender.id, options)));
      // The other nodes pack meanwhile. Entries that cannot be packed are refused here,
      // uncommitted.
      long start = System.nanoTime();
      Base base;
      try {
        base = Failures.await(replica.upload(sender.id).orElseThrow(Replica::dropped).packed());
      } catch (CancellationException discarded) {
        throw Replica.dropped();
      }
      sender.packingNanos = System.nanoTime() - start;
      // With or without replace, a node that is still packing would stall at the commit.
      boolean large = catalog.needsPreparing(new Change.Load(commit.index(), false, base));
      return Failures.await(sender.commit(commit, large));
    }

    @Override
    public void close() {
      sender.close();
    }
  }
}
