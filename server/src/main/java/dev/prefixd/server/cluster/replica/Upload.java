package dev.prefixd.server.cluster.replica;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.index.BaseBuilder;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.store.format.CheckpointFile;
import dev.prefixd.server.store.format.FileBlob;
import dev.prefixd.server.store.format.WriteCodec;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a big change that is not yet committed. Each is an immutable file, so an upload
 * takes no heap, and a snapshot links the parts as it does bases. Not thread-safe.
 */
final class Upload {
  private final long session;
  private final List<FileBlob> parts = new ArrayList<>();
  private final CompletableFuture<Base> packed = new CompletableFuture<>();
  private final UploadPreparation preparation = new UploadPreparation();

  /** Completes when it no longer counts against the budget for preparations. */
  private final CompletableFuture<Void> released = new CompletableFuture<>();

  private volatile @Nullable Write decoded;
  private @Nullable IndexOptions packedFor;

  Upload(long session) {
    this.session = session;
  }

  long session() {
    return session;
  }

  List<FileBlob> parts() {
    return parts;
  }

  boolean isComplete() {
    return packedFor != null;
  }

  /** The entries of a complete upload as a base. Cancelled if the upload is discarded first. */
  CompletableFuture<Base> packed() {
    return packed;
  }

  void add(byte[] bytes, BlobStore blobs) throws IOException {
    try (BlobStore.Writer writer = blobs.create()) {
      writer.write(bytes, 0, bytes.length);
      parts.add((FileBlob) writer.finish());
    }
  }

  CompletableFuture<Void> prepared() {
    return preparation.ready();
  }

  /** The write that the parts spell. */
  Write write() throws IOException {
    Write known = decoded;
    return known != null ? known : WriteCodec.decode(join(parts));
  }

  /** The executor must run one task at a time, in order. */
  void prepare(
      Command.Commit commit, Catalog catalog, PreparationBudget budget, Executor preparer) {
    List<FileBlob> input = List.copyOf(parts);
    preparer.execute(() -> preparation.begin(() -> changeOf(commit, input, budget), catalog));
  }

  private Change changeOf(Command.Commit commit, List<FileBlob> input, PreparationBudget budget)
      throws IOException, InterruptedException, ExecutionException {
    if (commit instanceof Command.CommitLoad load) {
      return load.of(packed.get());
    }
    if (!budget.hold(input.stream().mapToLong(part -> part.bytes().length()).sum(), released)) {
      throw new CancellationException("the upload has ended");
    }
    Write write = WriteCodec.decode(join(input));
    decoded = write;
    if (write.change() instanceof Change.UpdateIndex) {
      // It holds little, and for too long to make others wait.
      released.complete(null);
    }
    return write.change();
  }

  private static ByteBuffer join(List<FileBlob> parts) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (FileBlob part : parts) {
      part.bytes().writeTo(out, 0, part.bytes().length());
    }
    return ByteBuffer.wrap(out.toByteArray());
  }

  /** Begins to pack the entries in the background, so that the commit holds up no other write. */
  void pack(IndexOptions options, Catalog catalog, Executor packer) {
    packedFor = options;
    List<FileBlob> input = List.copyOf(parts);
    packer.execute(() -> packParts(input, options, catalog));
  }

  private void packParts(List<FileBlob> input, IndexOptions options, Catalog catalog) {
    try (BaseBuilder builder = catalog.newBase(options)) {
      for (FileBlob part : input) {
        if (packed.isCancelled()) {
          return;
        }
        for (Entry entry : WriteCodec.decodeEntries(join(List.of(part)))) {
          builder.add(entry);
        }
      }
      Base base = builder.finish();
      if (!packed.complete(base)) {
        base.release();
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      packed.completeExceptionally(e);
    }
  }

  /** Frees what is left of an upload that was committed. Its base belongs to the catalog. */
  void release() {
    preparation.close();
    released.complete(null);
    parts.forEach(FileBlob::release);
  }

  void discard() {
    release();
    packed.cancel(false);
    if (!packed.isCompletedExceptionally()) {
      packed.join().release();
    }
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeLong(session);
    out.writeInt(parts.size());
    for (FileBlob part : parts) {
      out.writeUTF(part.path().getFileName().toString());
    }
    out.writeBoolean(packedFor != null);
    if (packedFor != null) {
      Proposal.writeOptions(packedFor, out);
    }
  }

  static Upload readFrom(DataInput in, CheckpointFile.Bases files, Catalog catalog, Executor packer)
      throws IOException {
    Upload upload = new Upload(in.readLong());
    // The snapshot may have skipped the command to prepare it, so nobody should wait for that.
    upload.prepared().complete(null);
    for (int parts = in.readInt(); parts > 0; parts--) {
      upload.parts.add(files.open(in.readUTF()));
    }
    if (in.readBoolean()) {
      upload.pack(Proposal.readOptions(in), catalog, packer);
    }
    return upload;
  }
}
