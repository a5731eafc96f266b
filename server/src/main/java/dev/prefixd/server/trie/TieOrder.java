package dev.prefixd.server.trie;

/**
 * Orders leaves of equal weight by the last part of their keys, in a trie whose keys begin with
 * something that must not affect rank.
 */
@FunctionalInterface
public interface TieOrder {
  /** Where that part starts in a whole key. */
  int start(byte[] key);
}
