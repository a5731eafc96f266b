package dev.prefixd.server.cluster.replica;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.store.format.CheckpointFile;
import dev.prefixd.server.store.format.FileBlob;
import dev.prefixd.server.store.format.WriteCodec;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The state that every node derives from the log: the catalog, the sessions and the uploads. It
 * depends on the entries alone, and knows nothing of Ratis.
 *
 * <p>The caller serialises {@link #apply}, {@link #image} and {@link #restore}. Any thread may call
 * {@link #uploads} and {@link #format}.
 *
 * <p>Each proposal takes a revision of its own: its entry's position plus an offset, which grows by
 * one for every proposal of an entry but the first. In format 1 the offset is always 0.
 *
 * <p>Only entries that reach the catalog move its revision. So a node that restarts, and does not
 * know whether the last entries of Ratis's own were committed, is not behind what it had served.
 */
public final class Replica {
  private final Catalog catalog;
  private final BlobStore blobs;
  private final Executor packer;
  private final Executor preparer;

  private final PreparationBudget budget = PreparationBudget.forHeap();
  private final Sessions sessions = new Sessions();
  private final Map<Long, Upload> uploads = new LinkedHashMap<>();
  private volatile List<UploadInfo> published = List.of();
  private volatile int format = 1;
  private long offset;

  /** What became of a proposal. A copy of one that was applied before has no result. */
  public sealed interface Result {
    Proposal proposal();
  }

  /** The revision of the outcome is the session's id if the command opened one. */
  public record Applied(Proposal proposal, Outcome outcome) implements Result {}

  public record Rejected(Proposal proposal, RejectedException reason) implements Result {}

  /** The proposal was ignored, because its node has since opened another session. */
  public record SessionEnded(Proposal proposal) implements Result {}

  /** An upload, and the node that sends it. */
  public record UploadInfo(
      long id, String node, CompletableFuture<Base> packed, CompletableFuture<Void> prepared) {}

  /**
   * A replica at one moment. It is immutable, and costs nothing per entry to take.
   *
   * @param state the sessions and the uploads, which refer to {@code parts} by file name
   */
  @SuppressWarnings("ArrayRecordComponent")
  public // Images are neither compared nor changed.
  record Image(Checkpoint checkpoint, int format, byte[] state, List<FileBlob> parts) {}

  public Replica(Catalog catalog, BlobStore blobs, Executor packer, Executor preparer) {
    this.preparer = preparer;
    this.catalog = catalog;
    this.blobs = blobs;
    this.packer = packer;
  }

  /** The uploads that are open, oldest first. */
  public List<UploadInfo> uploads() {
    return published;
  }

  public Optional<UploadInfo> upload(long id) {
    return published.stream().filter(upload -> upload.id() == id).findAny();
  }

  /** The format that the log has reached. */
  public int format() {
    return format;
  }

  /** How far the revisions are ahead of the positions in the log. */
  public long offset() {
    return offset;
  }

  /**
   * Applies the entry at a position of the log.
   *
   * @param timeMillis the leader's clock when it appended the entry
   * @param awaited whose results to return. Those of others are dropped at once, since a small
   *     entry can hold thousands of Increments that each answer with a large entry.
   * @throws IOException if this node cannot do what the others do, and so must not go on
   */
  public List<Result> apply(
      long position, long timeMillis, List<Proposal> proposals, Predicate<Proposal> awaited)
      throws IOException {
    List<Result> results = new ArrayList<>(proposals.size());
    long revision = position + offset;
    offset += proposals.size() - 1;
    for (Proposal proposal : proposals) {
      Result result = resultOf(revision++, timeMillis, proposal);
      if (result != null && awaited.test(proposal)) {
        results.add(result);
      }
    }
    return results;
  }

  private @Nullable Result resultOf(long revision, long timeMillis, Proposal proposal)
      throws IOException {
    if (proposal.command() instanceof Command.OpenSession open) {
      long session = sessions.open(open.node(), open.process(), revision);
      discardIf(upload -> !sessions.isOpen(upload.session()));
      return new Applied(proposal, at(session));
    } else if (!sessions.isOpen(proposal.session())) {
      return new SessionEnded(proposal);
    }
    try {
      return sessions.admit(proposal)
          ? new Applied(proposal, execute(revision, timeMillis, proposal))
          : null;
    } catch (RejectedException e) {
      return new Rejected(proposal, e);
    }
  }

  private Outcome execute(long revision, long timeMillis, Proposal proposal) throws IOException {
    Command command = proposal.command();
    if (command instanceof Command.Apply apply) {
      return applyWrite(revision, timeMillis, WriteCodec.decode(ByteBuffer.wrap(apply.write())));
    } else if (command instanceof Command.Commit commit) {
      return commit(revision, timeMillis, commit);
    } else if (command instanceof Command.Prepare prepare) {
      get(prepare.commit().upload()).prepare(prepare.commit(), catalog, budget, preparer);
    } else if (command instanceof Command.AddPart part) {
      addPart(proposal.session(), part);
    } else if (command instanceof Command.Pack pack) {
      get(pack.upload()).pack(pack.options(), catalog, packer);
    } else if (command instanceof Command.Discard discard) {
      if (uploads.containsKey(discard.upload())) {
        take(discard.upload()).discard();
      }
    } else if (command instanceof Command.RaiseFormat raise) {
      format = Math.max(format, raise.format());
    } else {
      throw new IllegalStateException("no replica can execute " + command);
    }
    return at(revision);
  }

  private Outcome applyWrite(long revision, long timeMillis, Write write) throws IOException {
    return catalog.apply(revision, new Write(write.change(), write.requestId(), timeMillis));
  }

  private Outcome commit(long revision, long timeMillis, Command.Commit commit) throws IOException {
    Upload upload = get(commit.upload());
    Write write =
        commit instanceof Command.CommitLoad load
            ? new Write(loadOf(upload, load), "", timeMillis)
            : upload.write();
    try {
      return applyWrite(revision, timeMillis, write);
    } finally {
      take(commit.upload()).release();
    }
  }

  private void addPart(long session, Command.AddPart part) throws IOException {
    if (part.number() == 0) {
      uploads.putIfAbsent(part.upload(), new Upload(session));
      publish();
    }
    Upload upload = get(part.upload());
    if (upload.isComplete() || upload.parts().size() != part.number()) {
      throw dropped();
    }
    upload.add(part.bytes(), blobs);
  }

  private static Change loadOf(Upload upload, Command.CommitLoad commit) throws IOException {
    if (!upload.isComplete()) {
      throw dropped();
    }
    Base base;
    try {
      base = upload.packed().join();
    } catch (CompletionException | CancellationException e) {
      // The sender packed the same entries before it asked for this, so the fault is this node's.
      throw new IOException("cannot pack a Load: " + Failures.describe(e), e);
    }
    return commit.of(base);
  }

  private Upload get(long id) {
    Upload upload = uploads.get(id);
    if (upload == null) {
      throw dropped();
    }
    return upload;
  }

  private Upload take(long id) {
    Upload upload = get(id);
    uploads.remove(id);
    publish();
    return upload;
  }

  private void discardIf(Predicate<Upload> abandoned) {
    uploads.values().stream().filter(abandoned).forEach(Upload::discard);
    uploads.values().removeIf(abandoned);
    publish();
  }

  private void publish() {
    List<UploadInfo> infos = new ArrayList<>();
    uploads.forEach(
        (id, upload) ->
            infos.add(
                new UploadInfo(
                    id, sessions.node(upload.session()), upload.packed(), upload.prepared())));
    published = List.copyOf(infos);
  }

  public static RejectedException dropped() {
    return new RejectedException(
        Reason.UNAVAILABLE,
        "the cluster lost touch with this node and dropped the unfinished change; send it again");
  }

  private static Outcome at(long revision) {
    return new Outcome(revision, 0, 0, null);
  }

  public Image image() throws IOException {
    ByteArrayOutputStream state = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(state);
    List<FileBlob> parts = new ArrayList<>();
    sessions.writeTo(out);
    out.writeInt(uploads.size());
    for (Map.Entry<Long, Upload> entry : uploads.entrySet()) {
      out.writeLong(entry.getKey());
      entry.getValue().writeTo(out);
      parts.addAll(entry.getValue().parts());
    }
    if (format > 1) {
      out.writeLong(offset);
    }
    return new Image(catalog.checkpoint(), format, state.toByteArray(), parts);
  }

  /** Fills a replica that has applied nothing. */
  public void restoreSeed(Checkpoint seed) throws IOException {
    catalog.restore(seed);
    // Every founder has read the seed. Those before 1.2.0 begin in format 1 whatever it holds.
    if (seed.format() > 2) {
      format = seed.format();
    }
  }

  /** Replaces everything with what an image held. */
  public void restore(
      Checkpoint checkpoint, int stateFormat, byte[] state, CheckpointFile.Bases parts)
      throws IOException {
    discardIf(upload -> true);
    catalog.restore(checkpoint);
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(state));
    sessions.readFrom(in);
    for (int count = in.readInt(); count > 0; count--) {
      uploads.put(in.readLong(), Upload.readFrom(in, parts, catalog, packer));
    }
    offset = stateFormat > 1 ? in.readLong() : 0;
    format = stateFormat;
    publish();
  }
}
