package dev.prefixd.server.catalog;

import dev.prefixd.server.model.Entry;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a change that was applied.
 *
 * @param count the entries that a Put created, an Update found, a deletion deleted, or a Load held
 * @param replaced the entries that a Put replaced
 * @param entry what an Increment left
 */
public record Outcome(long revision, long count, long replaced, @Nullable Entry entry) {}
