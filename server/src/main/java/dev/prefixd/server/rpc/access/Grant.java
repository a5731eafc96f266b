package dev.prefixd.server.rpc.access;

import java.util.Set;

/**
 * What one token allows.
 *
 * @param indexes empty for every index
 */
record Grant(Role role, Set<String> indexes) {
  boolean isLimitedToIndexes() {
    return !indexes.isEmpty();
  }
}
