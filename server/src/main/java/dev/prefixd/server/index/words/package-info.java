/**
 * What a word index has besides its tries, so that it can find words in any order.
 *
 * <p>Start at {@link dev.prefixd.server.index.words.WordIndex}. Each of its segments numbers some
 * entries in rank order and lists, for each word, the entries that have it. An {@code Intersection}
 * reads those lists, best entry first, and {@code WordQuery} checks each candidate's text.
 */
@NullMarked
package dev.prefixd.server.index.words;

import org.jspecify.annotations.NullMarked;
