/**
 * All the indexes of a server, and the changes that apply to them. Every write, whether it is live,
 * replayed or replicated, is a {@link dev.prefixd.server.catalog.Change} that a {@link
 * dev.prefixd.server.catalog.ChangeLog} hands to {@link dev.prefixd.server.catalog.Catalog#apply}.
 * Start there.
 */
@NullMarked
package dev.prefixd.server.catalog;

import org.jspecify.annotations.NullMarked;
