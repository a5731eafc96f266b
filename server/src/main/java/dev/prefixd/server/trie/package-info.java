/**
 * A trie from byte keys to a weight and a value, packed into bytes with no object for a node. The
 * package and its subpackages know nothing of text or entries.
 *
 * <p>Start at {@link dev.prefixd.server.trie.Trie}. A {@code Cursor} reads one node, and a {@code
 * TrieWriter} packs sorted keys. {@code trie.rank} ranks leaves, and {@code trie.edit} makes the
 * next version. Only {@code Records} and {@code Directory} know how the bytes are laid out. They
 * are public for those two subpackages alone, which {@code LayeringTest} checks.
 */
@NullMarked
package dev.prefixd.server.trie;

import org.jspecify.annotations.NullMarked;
