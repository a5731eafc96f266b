package dev.prefixd.server.index;

import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.segment.Segments;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.edit.TrieDiff;

/**
 * The whole of an index at one moment. Immutable.
 *
 * @param tries those of the base, with every pending change in them
 * @param bytes the base's, and the arena that holds the blocks which those changes wrote
 * @param arenaBytes the size of that arena, replaced blocks included
 * @param repackedBytes the pending bytes just after the last repack, when all of them were live
 * @param pendingChanges the entries that are not as they are in the base
 * @param pendingValueBytes the size of those entries' values, wherever they lie
 */
record Contents(
    Base base,
    Tries tries,
    Segments segments,
    Bytes bytes,
    long arenaBytes,
    long repackedBytes,
    long pendingChanges,
    long pendingValueBytes) {
  static Contents of(Base base) {
    return new Contents(base, base.tries(), base.segments(), base.bytes(), 0, 0, 0, 0);
  }

  IndexOptions options() {
    return base.options();
  }

  long entries() {
    return tries.entries().count();
  }

  /** The heap that a compaction would free. */
  long pendingBytes() {
    return arenaBytes + segments.pendingBytes();
  }

  /** Whether a compaction would change nothing. Deleting every entry appends no byte. */
  boolean isPacked() {
    return pendingChanges == 0 && pendingBytes() == 0;
  }

  /** The puts and deletions that are not in the base, in key order. */
  Scan scanPending() {
    return TrieDiff.between(base.tries().entries(), tries.entries());
  }
}
