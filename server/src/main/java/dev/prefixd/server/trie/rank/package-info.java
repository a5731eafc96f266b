/**
 * Takes a trie's leaves in rank order, for work in proportion to the number taken. Start at {@code
 * BestFirst}, the one public class.
 */
@NullMarked
package dev.prefixd.server.trie.rank;

import org.jspecify.annotations.NullMarked;
