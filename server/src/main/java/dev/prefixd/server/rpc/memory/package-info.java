/**
 * The memory that requests may make the server hold. Start at {@link
 * dev.prefixd.server.rpc.memory.MemoryBudget}.
 */
@NullMarked
package dev.prefixd.server.rpc.memory;

import org.jspecify.annotations.NullMarked;
