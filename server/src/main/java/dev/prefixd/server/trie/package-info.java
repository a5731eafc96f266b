/**
 * A trie from byte keys to a weight and a value, packed into bytes with no object for a node.
 *
 * <p>Start at {@link dev.prefixd.server.trie.Trie}. A {@link dev.prefixd.server.trie.Cursor} reads
 * one node, {@link dev.prefixd.server.trie.BestFirst} ranks leaves, and {@link
 * dev.prefixd.server.trie.TrieEditor} makes the next version. Only {@code Records} and {@code
 * Directory} know how the bytes are laid out. The package knows nothing of text or entries.
 */
@NullMarked
package dev.prefixd.server.trie;

import org.jspecify.annotations.NullMarked;
