/**
 * Plain values that the engine and all that is built on it may use: entries, an index's options,
 * queries and their answers, and the contract's {@link dev.prefixd.server.model.Limits}. Start at
 * {@link dev.prefixd.server.model.Entry}.
 */
@NullMarked
package dev.prefixd.server.model;

import org.jspecify.annotations.NullMarked;
