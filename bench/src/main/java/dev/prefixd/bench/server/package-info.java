/** The packaged server over loopback, beside Redis. */
@NullMarked
package dev.prefixd.bench.server;

import org.jspecify.annotations.NullMarked;
