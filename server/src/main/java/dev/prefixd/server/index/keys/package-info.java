/**
 * How an entry is spelled as the keys of an index's three {@link
 * dev.prefixd.server.index.keys.Tries}. Start there. {@code PrimaryKeys} makes the one key that
 * holds an entry, and {@code SecondaryKeys} those under which a tag, an alias or an infix finds it.
 */
@NullMarked
package dev.prefixd.server.index.keys;

import org.jspecify.annotations.NullMarked;
