/**
 * Makes the next version of a trie from puts and deletions in key order. Start at {@code
 * TrieEditor}. {@code SortBuffer}, {@code LeafScan}, {@code MergedScan} and {@code TrieDiff} supply
 * such changes.
 */
@NullMarked
package dev.prefixd.server.trie.edit;

import org.jspecify.annotations.NullMarked;
