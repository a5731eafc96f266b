/** OpenSearch as a peer, and the rate of suggestions beside it. */
@NullMarked
package dev.prefixd.bench.opensearch;

import org.jspecify.annotations.NullMarked;
