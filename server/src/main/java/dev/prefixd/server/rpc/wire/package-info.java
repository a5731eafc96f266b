/**
 * Converts between the protocol and the engine's values, and validates what comes in. Nothing here
 * knows of calls or threads. Start at {@code Protos}. {@code Reply} writes answers, and {@code
 * Statuses} failures.
 */
@NullMarked
package dev.prefixd.server.rpc.wire;

import org.jspecify.annotations.NullMarked;
