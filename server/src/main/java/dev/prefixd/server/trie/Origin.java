package dev.prefixd.server.trie;

import org.jspecify.annotations.Nullable;

/**
 * A descent of {@link BestFirst}, as the edges that it passed over know it.
 *
 * @param key starts with the path of each such edge's block
 */
@SuppressWarnings("ArrayRecordComponent") // Neither compared nor changed.
record Origin(Source source, byte[] key) {
  /** One of the subtrees, as {@link BestFirst#add} was given it. */
  record Source(
      Bytes bytes, long leaves, @Nullable TieOrder ties, int skipped, BestFirst.Judge judge) {
    TieOrder order() {
      return ties == null ? any -> skipped : ties;
    }
  }
}
