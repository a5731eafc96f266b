/**
 * Internal. The gRPC services: validation, limits, flow control, and the server that hosts them.
 */
@NullMarked
package dev.prefixd.server.rpc;

import org.jspecify.annotations.NullMarked;
