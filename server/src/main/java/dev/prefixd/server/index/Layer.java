package dev.prefixd.server.index;

import dev.prefixd.server.trie.RankTable;
import dev.prefixd.server.trie.Trie;
import org.jspecify.annotations.Nullable;

/** One generation of an index's contents. Immutable. */
sealed interface Layer permits Base, Delta {
  /** The entries by their {@link PrimaryKeys}; in a delta, deletions too. */
  Trie primary();

  /** Pointers into {@link #primary}, under the entries' {@link SecondaryKeys}. */
  Trie secondary();

  /** The table that ranks both tries, if the layer has one. */
  default @Nullable RankTable ranks() {
    return null;
  }
}
