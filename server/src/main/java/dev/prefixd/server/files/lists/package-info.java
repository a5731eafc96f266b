/**
 * Rows from files that have no columns: word lists, frequency lists and Hunspell dictionaries.
 * Start at {@code ListRows}, which each of them extends.
 */
@NullMarked
package dev.prefixd.server.files.lists;

import org.jspecify.annotations.NullMarked;
