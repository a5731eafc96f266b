package dev.prefixd.server.store;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.store.disk.Binary;
import dev.prefixd.server.store.disk.FileKind;
import dev.prefixd.server.store.disk.SealedOutput;
import dev.prefixd.server.store.disk.StoreException;
import dev.prefixd.server.store.format.BaseRef;
import dev.prefixd.server.store.format.CheckpointEncoder;
import dev.prefixd.server.store.format.FileBlob;
import dev.prefixd.server.trie.Bytes;
import java.io.IOException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a backup file, made as they are asked for. It reads only the checkpoint, which is
 * immutable, so it needs no lock, no file and no closing, wherever the catalog keeps its bases.
 */
public final class BackupStream {
  private static final int CHUNK_BYTES = 60 << 10;

  private final ByteString.Output buffer = ByteString.newOutput();
  private final SealedOutput out;
  private final CodedOutputStream records;
  private final CheckpointEncoder encoder;
  private final List<BlobStore.Blob> blobs;
  private final IdentityHashMap<BlobStore.Blob, BaseRef> refs = new IdentityHashMap<>();
  private final CRC32C blobChecksum = new CRC32C();
  private long blobOffset;
  private boolean ended;

  public BackupStream(Checkpoint checkpoint) throws IOException {
    blobs =
        checkpoint.indexes().stream()
            .map(index -> index.base().blob())
            .filter(Objects::nonNull)
            .toList();
    encoder = new CheckpointEncoder(checkpoint, blob -> Objects.requireNonNull(refs.get(blob)));
    out = new SealedOutput(FileKind.BACKUP, checkpoint.format(), buffer);
    records = CodedOutputStream.newInstance(out);
    out.write(Binary.buffer(Long.BYTES).putLong(baseBytes()).array());
  }

  private long baseBytes() {
    return blobs.stream().mapToLong(blob -> blob.bytes().length()).sum();
  }

  /**
   * Returns the next bytes, or null at the end.
   *
   * @throws StoreException if a base file has changed since it was written
   */
  public @Nullable ByteString next() throws IOException {
    while (!ended && buffer.size() < CHUNK_BYTES) {
      if (refs.size() < blobs.size()) {
        copySome(blobs.get(refs.size()));
      } else if (!encoder.writeNext(records)) {
        records.flush();
        out.seal();
        ended = true;
      }
    }
    ByteString chunk = buffer.toByteString();
    buffer.reset();
    return chunk.isEmpty() ? null : chunk;
  }

  private void copySome(BlobStore.Blob blob) throws IOException {
    Bytes bytes = blob.bytes();
    long to = Math.min(bytes.length(), blobOffset + CHUNK_BYTES - buffer.size());
    bytes.writeTo(new CheckedOutputStream(out, blobChecksum), blobOffset, to);
    blobOffset = to;
    if (to < bytes.length()) {
      return;
    }
    int checksum = (int) blobChecksum.getValue();
    // A fresh checksum over bytes that rotted on disk would make the damage look sound.
    if (blob instanceof FileBlob file && file.ref().checksum() != checksum) {
      throw StoreException.damaged(file.path(), FileKind.BASE, "it fails its checksum");
    }
    long offset = refs.values().stream().mapToLong(BaseRef::length).sum();
    refs.put(blob, new BaseRef(offset, bytes.length(), checksum));
    blobOffset = 0;
    blobChecksum.reset();
  }
}
