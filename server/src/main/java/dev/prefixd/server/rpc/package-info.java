/**
 * The gRPC server. Start at {@link dev.prefixd.server.rpc.RpcServer}, which puts the subpackages
 * together.
 *
 * <p>A call is admitted and decoded by {@code rpc.transport}, authorized by {@code rpc.access}, and
 * handled by {@code rpc.service} with the threads and limits of {@code rpc.backend}.
 */
@NullMarked
package dev.prefixd.server.rpc;

import org.jspecify.annotations.NullMarked;
