/**
 * Turns users' files into entries, in bounded memory, for {@code import} and {@code serve --load}.
 * Start at {@link dev.prefixd.server.files.EntryReader}.
 *
 * <p>{@code files.input} gives a file's bytes and characters. {@code TextFile} chooses the format,
 * and {@code files.table}, {@code files.json} or {@code files.lists} makes the rows that {@code
 * files.rows} defines. Whatever is guessed from the start of a file is checked against the rest: a
 * file is read rightly, or refused with the flag that settles the doubt.
 */
@NullMarked
package dev.prefixd.server.files;

import org.jspecify.annotations.NullMarked;
