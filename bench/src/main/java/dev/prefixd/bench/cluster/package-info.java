/** Three nodes on loopback: failover, and write and read rates. */
@NullMarked
package dev.prefixd.bench.cluster;

import org.jspecify.annotations.NullMarked;
