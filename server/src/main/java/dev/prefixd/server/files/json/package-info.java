/**
 * Rows from JSON and JSON Lines. Start at {@code JsonRows}. In a file that is one object, {@code
 * RowFinder} first decides where the rows are.
 */
@NullMarked
package dev.prefixd.server.files.json;

import org.jspecify.annotations.NullMarked;
