/** Meilisearch as a peer, and the cost of a keystroke beside it. */
@NullMarked
package dev.prefixd.bench.meilisearch;

import org.jspecify.annotations.NullMarked;
