/**
 * A server's data folder: the write-ahead log, checkpoints, mapped base files, recovery and
 * backups. {@code docs/formats.md} specifies the formats. Start at {@link
 * dev.prefixd.server.store.LocalLog}.
 */
@NullMarked
package dev.prefixd.server.store;

import org.jspecify.annotations.NullMarked;
