package dev.prefixd.server.store.format;

import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.trie.Bytes;
import java.nio.file.Path;

/** The mapped body of a base file. */
public final class FileBlob implements BlobStore.Blob {
  private final Path path;
  private final BaseRef ref;
  private final Bytes bytes;
  private final Runnable onRelease;

  FileBlob(Path path, BaseRef ref, Bytes bytes, Runnable onRelease) {
    this.path = path;
    this.ref = ref;
    this.bytes = bytes;
    this.onRelease = onRelease;
  }

  public Path path() {
    return path;
  }

  public BaseRef ref() {
    return ref;
  }

  @Override
  public Bytes bytes() {
    return bytes;
  }

  @Override
  public void release() {
    onRelease.run();
  }
}
