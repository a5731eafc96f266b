/**
 * The one scan of a segment, for every query of a word or relevance index.
 *
 * <p>A query is a {@link dev.prefixd.server.index.scan.TokenGraph}: each path is one way to match,
 * and its edges' gains bound the score. {@link dev.prefixd.server.index.scan.SegmentScan} reads the
 * shortest list of each path, best entry first, until no later entry could find a place.
 */
@NullMarked
package dev.prefixd.server.index.scan;

import org.jspecify.annotations.NullMarked;
