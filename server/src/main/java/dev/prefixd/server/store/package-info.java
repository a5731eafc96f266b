/**
 * Internal. A server's data folder: the write-ahead log, checkpoints, mapped base files, recovery
 * and backups. {@code docs/storage.md} specifies the formats.
 */
@NullMarked
package dev.prefixd.server.store;

import org.jspecify.annotations.NullMarked;
