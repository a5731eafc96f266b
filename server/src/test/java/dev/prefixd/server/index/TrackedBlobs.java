package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.trie.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** Knows which blobs are unreleased, and lets a test act just as a base starts to be written. */
final class TrackedBlobs implements BlobStore {
  interface Action {
    void run() throws IOException;
  }

  final Set<Blob> live = Collections.newSetFromMap(new IdentityHashMap<>());
  Action onCreate = () -> {};
  int basesBegun;

  // Sorted runs count too.
  int blobsBegun;
  int blobsFinished;

  void failOnce() {
    onCreate =
        () -> {
          throw new IOException("disk full");
        };
  }

  @Override
  public Writer create() throws IOException {
    Action once = onCreate;
    onCreate = () -> {};
    basesBegun++;
    once.run();
    return createScratch();
  }

  @Override
  public Writer createScratch() {
    blobsBegun++;
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    return new Writer() {
      @Override
      public void write(byte[] bytes, int offset, int length) {
        written.write(bytes, offset, length);
      }

      @Override
      public Blob finish() {
        blobsFinished++;
        return track(Bytes.of(written.toByteArray()));
      }
    };
  }

  Blob track(Bytes bytes) {
    Blob blob =
        new Blob() {
          @Override
          public Bytes bytes() {
            return bytes;
          }

          @Override
          public void release() {
            assertThat(live.remove(this)).as("released once").isTrue();
          }
        };
    live.add(blob);
    return blob;
  }
}
