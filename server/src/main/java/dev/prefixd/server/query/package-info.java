/**
 * Finds the parts of a trie that a typed text matches. A {@link dev.prefixd.server.query.Matcher}
 * is a small state machine for a prefix, a typo or a pattern, and {@link
 * dev.prefixd.server.query.MatchingEdges} runs one down a trie. Start with those two.
 */
@NullMarked
package dev.prefixd.server.query;

import org.jspecify.annotations.NullMarked;
