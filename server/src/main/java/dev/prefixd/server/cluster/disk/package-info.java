/**
 * A node's folder, its snapshots and its log's files. Start at {@code NodeFolder}. {@code LogSync},
 * {@code LogSegments} and {@code SnapshotReceiver} each correct something that Ratis does; check
 * them when its version changes.
 */
@NullMarked
package dev.prefixd.server.cluster.disk;

import org.jspecify.annotations.NullMarked;
