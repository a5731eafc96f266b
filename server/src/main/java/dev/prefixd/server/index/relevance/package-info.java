/**
 * What it takes to match and score the typed words in a relevance index.
 *
 * <p>Start at {@link dev.prefixd.server.index.relevance.TypedWords}, which lists each {@code
 * Reading} of the typed words. {@code SegmentReadings} makes a graph of them, and {@code
 * RowMatcher} scores each entry that the scan of that graph finds. {@code Points} has the score's
 * terms.
 */
@NullMarked
package dev.prefixd.server.index.relevance;

import org.jspecify.annotations.NullMarked;
