/**
 * Bytes that are too many for an array: where they are kept, and how they are sorted. Start at
 * {@link dev.prefixd.server.index.blobs.BlobStore}.
 */
@NullMarked
package dev.prefixd.server.index.blobs;

import org.jspecify.annotations.NullMarked;
