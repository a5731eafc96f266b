/** The packaged server over loopback, beside Redis and a gRPC server that does no work. */
@NullMarked
package dev.prefixd.bench.server;

import org.jspecify.annotations.NullMarked;
