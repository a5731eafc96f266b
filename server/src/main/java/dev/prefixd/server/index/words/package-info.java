/**
 * What it takes to match the typed words in a word index.
 *
 * <p>Start at {@link dev.prefixd.server.index.words.WordQuery}, which checks one text. {@code
 * WordAnalyzer} files an entry's words, and {@code Candidates} says which of them a match must
 * have.
 */
@NullMarked
package dev.prefixd.server.index.words;

import org.jspecify.annotations.NullMarked;
