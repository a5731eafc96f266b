/**
 * The gRPC services: validation, limits, flow control, and the server that hosts them. Start at
 * {@link dev.prefixd.server.rpc.RpcServer}, and follow a call through {@code PrefixSearchService}.
 */
@NullMarked
package dev.prefixd.server.rpc;

import org.jspecify.annotations.NullMarked;
