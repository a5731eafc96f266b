package dev.prefixd.server.index.search;

import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.trie.Leaf;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Says how an entry matches. */
interface Locator {
  /**
   * Null if the entry does not match in this way.
   *
   * @param atTermStart whether it is known to have been found by the start of its term
   */
  @Nullable Suggestion locate(Leaf entry, boolean atTermStart);

  /** For an entry that is known to match. */
  default Suggestion locateMatch(Leaf entry) {
    return Objects.requireNonNull(locate(entry, false), "an entry was listed but does not match");
  }
}
