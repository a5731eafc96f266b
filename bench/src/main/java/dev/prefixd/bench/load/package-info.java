/** Clients that put a server, ours or a peer, under load. */
@NullMarked
package dev.prefixd.bench.load;

import org.jspecify.annotations.NullMarked;
