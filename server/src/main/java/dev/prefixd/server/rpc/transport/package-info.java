/**
 * What happens to a call before its handler, and around it: listening, admission, decoding within a
 * budget, and ending calls that stall. Start at {@code OpenCalls}.
 */
@NullMarked
package dev.prefixd.server.rpc.transport;

import org.jspecify.annotations.NullMarked;
