/**
 * Durable files in a folder, whatever they hold: their names, headers and checksums, and how they
 * appear and go. Start at {@code Folder}, which tests replace with one that simulates power cuts.
 */
@NullMarked
package dev.prefixd.server.store.disk;

import org.jspecify.annotations.NullMarked;
