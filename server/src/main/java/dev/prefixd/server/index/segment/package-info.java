/**
 * How a word or relevance index stores what finds and ranks its entries.
 *
 * <p>Start at {@link dev.prefixd.server.index.segment.Segments}. Each segment numbers some entries
 * in rank order. It has a list of those numbers for each token, and a row of tokens for each entry.
 * An {@code Analyzer} says which tokens and which rank an entry has.
 */
@NullMarked
package dev.prefixd.server.index.segment;

import org.jspecify.annotations.NullMarked;
