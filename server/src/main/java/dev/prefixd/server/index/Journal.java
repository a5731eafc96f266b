package dev.prefixd.server.index;

import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.edit.LeafScan;
import dev.prefixd.server.trie.edit.TrieDiff;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The writes to an index since a {@link Rewrite} last looked, in bounded memory. Past its bound it
 * forgets them, and they are found again by comparing the index with what it was. That takes longer
 * but no heap. Not thread-safe.
 */
final class Journal {
  /** What a map takes for a leaf, besides the leaf. */
  private static final int BYTES_PER_RECORD = 96;

  private final Contents since;
  private final long maxBytes;

  /** The last write of each key; null once they are forgotten. */
  private @Nullable Map<ByteBuffer, Leaf> writes = new HashMap<>();

  private long bytes;

  Journal(Contents since, long maxBytes) {
    this.since = since;
    this.maxBytes = maxBytes;
  }

  Contents since() {
    return since;
  }

  void record(Scan written) {
    for (Map<ByteBuffer, Leaf> kept = writes; kept != null && written.next(); kept = writes) {
      Leaf write = written.leaf();
      Leaf earlier = kept.put(ByteBuffer.wrap(write.key()), write);
      bytes +=
          Editor.sizeOf(write) + (earlier == null ? BYTES_PER_RECORD : -Editor.sizeOf(earlier));
      if (bytes > maxBytes) {
        forget();
      }
    }
  }

  /** Notes that the index has changed in ways that are not recorded. */
  void forget() {
    writes = null;
  }

  /** Whether it is known to hold at most so many writes. */
  boolean hasAtMost(int count) {
    return writes != null && writes.size() <= count;
  }

  /** The writes that lead to the index as it is now, in any order. */
  @SuppressWarnings("ReferenceEquality") // A base is its identity.
  Scan upTo(Contents now) {
    if (writes != null) {
      return LeafScan.of(List.copyOf(writes.values()));
    }
    long shared = now.base() == since.base() ? now.base().bytes().length() : 0;
    return TrieDiff.between(since.tries().entries(), now.tries().entries(), shared);
  }
}
