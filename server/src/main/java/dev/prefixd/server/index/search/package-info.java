/**
 * Answers queries. {@link dev.prefixd.server.index.search.Searcher} lists matches in entry order.
 * {@link dev.prefixd.server.index.search.Suggester} ranks them, and is the place to start: it runs
 * one {@code Tier} after another into a {@code TopEntries} until that is full.
 */
@NullMarked
package dev.prefixd.server.index.search;

import org.jspecify.annotations.NullMarked;
