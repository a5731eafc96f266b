package dev.prefixd.server.index.blobs;

import dev.prefixd.server.trie.Bytes;
import java.io.IOException;
import java.io.OutputStream;

/** Where packed bytes live: on the heap, or in mapped files. Thread-safe. */
public interface BlobStore {
  /** Starts a blob that is durable once finished. */
  Writer create() throws IOException;

  /** Starts a blob that need not outlive the process, such as a sorted run. */
  Writer createScratch() throws IOException;

  /** Closing a writer that has not finished discards what it wrote. Callers write large chunks. */
  abstract class Writer extends OutputStream {
    public abstract Blob finish() throws IOException;

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public abstract void write(byte[] bytes, int offset, int length) throws IOException;
  }

  /** Immutable bytes. */
  interface Blob {
    /** Exactly what was written. Stays readable while it is reachable, even after release. */
    Bytes bytes();

    /**
     * Says that no checkpoint taken from now on refers to this blob. Called once; must be quick.
     */
    void release();
  }
}
