/** Internal. What an operator sees of a running server: Prometheus metrics and slow queries. */
@NullMarked
package dev.prefixd.server.rpc.metrics;

import org.jspecify.annotations.NullMarked;
