/**
 * What every format shares: the user's options, the rows that a format yields, which column fills
 * which field, and how numbers are written. Start at {@code FileRows}, and then {@code Columns}.
 */
@NullMarked
package dev.prefixd.server.files.rows;

import org.jspecify.annotations.NullMarked;
