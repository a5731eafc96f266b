/**
 * Rows from CSV, TSV and workbooks. Start at {@code TableRows}, which takes its lines from a {@code
 * TableParser} or from {@code SheetLines}. {@code Separators} and {@code Header} guess the table's
 * form from its start.
 */
@NullMarked
package dev.prefixd.server.files.table;

import org.jspecify.annotations.NullMarked;
