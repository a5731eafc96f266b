/**
 * The packaged server beside OpenSearch, both over loopback: {@link
 * dev.prefixd.bench.opensearch.OpenSearchCommand} for speed, and {@link
 * dev.prefixd.bench.opensearch.QualityCommand} for whether people find what they type.
 */
@NullMarked
package dev.prefixd.bench.opensearch;

import org.jspecify.annotations.NullMarked;
