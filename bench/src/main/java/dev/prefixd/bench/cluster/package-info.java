/** Three nodes on loopback, beside etcd: writes and failover. */
@NullMarked
package dev.prefixd.bench.cluster;

import org.jspecify.annotations.NullMarked;
