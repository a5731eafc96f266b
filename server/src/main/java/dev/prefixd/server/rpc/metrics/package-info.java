/**
 * What an operator sees of a running server: Prometheus metrics and slow queries. Start at {@link
 * dev.prefixd.server.rpc.metrics.Metrics}.
 */
@NullMarked
package dev.prefixd.server.rpc.metrics;

import org.jspecify.annotations.NullMarked;
