package dev.prefixd.client;

/**
 * A matched part of {@link Suggestion#matchedText()} or of a field, in offsets fit for {@link
 * String#substring}.
 *
 * @param start where it starts
 * @param end where it ends, exclusive
 */
public record Highlight(int start, int end) {}
