/**
 * A single server's data folder: group commit, checkpoints, recovery and backups. Start at {@link
 * dev.prefixd.server.store.LocalLog}.
 *
 * <p>This package decides what is written when. {@code store.format} has the bytes of each kind of
 * file, and {@code store.disk} makes them durable.
 */
@NullMarked
package dev.prefixd.server.store;

import org.jspecify.annotations.NullMarked;
