/** Meilisearch as a peer. */
@NullMarked
package dev.prefixd.bench.meilisearch;

import org.jspecify.annotations.NullMarked;
