/**
 * The handlers of the RPCs, whose specification is the proto file. Start at {@code
 * PrefixSearchService}. A query goes on through {@code Queries} and {@code Read}, and a write
 * through {@code EntryWrites} and {@code Writes}.
 */
@NullMarked
package dev.prefixd.server.rpc.service;

import org.jspecify.annotations.NullMarked;
