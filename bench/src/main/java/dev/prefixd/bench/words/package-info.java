/**
 * A word index in one process, beside Lucene's infix suggester. Start at {@link
 * dev.prefixd.bench.words.WordsCommand}.
 */
@NullMarked
package dev.prefixd.bench.words;

import org.jspecify.annotations.NullMarked;
