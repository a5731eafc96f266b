package dev.prefixd.server.index;

/**
 * An entry and how it matched.
 *
 * @param alias the alias that matched, or empty if the term did
 * @param matchStart in code points of the term or alias
 * @param matchEnd exclusive
 */
public record Suggestion(Entry entry, int edits, String alias, int matchStart, int matchEnd) {}
