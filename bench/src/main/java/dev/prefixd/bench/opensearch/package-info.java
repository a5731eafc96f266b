/** OpenSearch as a peer. */
@NullMarked
package dev.prefixd.bench.opensearch;

import org.jspecify.annotations.NullMarked;
