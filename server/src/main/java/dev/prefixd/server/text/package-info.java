/**
 * Turns text into the key that queries match, and positions in a key back into positions in its
 * text. Start at {@link dev.prefixd.server.text.Folding}. {@code FoldingRules} defines what is
 * ignored, and {@link dev.prefixd.server.text.WordText} what a word is.
 */
@NullMarked
package dev.prefixd.server.text;

import org.jspecify.annotations.NullMarked;
