/**
 * Turns users' files into entries, in bounded memory, for {@code import} and {@code serve --load}.
 * Start at {@link dev.prefixd.server.files.EntryReader}.
 *
 * <p>{@code Source} gives bytes. A {@code Workbook} or a {@code TextFile} makes {@code Rows} of
 * them, with one class for each format, and {@code Columns} says which column fills which field.
 * Whatever is guessed from the start of a file is checked against the rest: a file is read rightly,
 * or refused with the flag that settles the doubt.
 */
@NullMarked
package dev.prefixd.server.files;

import org.jspecify.annotations.NullMarked;
