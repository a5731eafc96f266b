/**
 * Reads and writes each kind of file that {@code docs/internals/formats.md} specifies. Start at
 * {@code LogWriter} for the log, {@code CheckpointFile} for a checkpoint, or {@code FileBlobStore}
 * for a base.
 */
@NullMarked
package dev.prefixd.server.store.format;

import org.jspecify.annotations.NullMarked;
