/**
 * Internal. Turns users' files into entries, in one pass and bounded memory.
 *
 * <p>{@code Source} gives bytes, {@code Decoder} characters, a {@code Rows} of the detected format
 * fields, and {@link dev.prefixd.server.files.EntryReader} entries. Whatever is guessed from the
 * start of a file is checked against the rest: a file is read rightly, or refused with the flag
 * that settles the doubt.
 */
@NullMarked
package dev.prefixd.server.files;

import org.jspecify.annotations.NullMarked;
