/**
 * Keeps the change log on several machines, with Apache Ratis's Raft. Start at {@code ClusterLog},
 * which wires the parts together.
 *
 * <pre>
 * a write → Uploader → Proposer → the leader's log → ReplicaMachine → Replica → Catalog
 *                         ↑                              (on every node)   │
 *                         └──────── the outcome, on the node that asked ───┘
 * </pre>
 *
 * <ul>
 *   <li>Writing: the {@code Proposer} packs waiting {@code Command}s into one entry, and sends it
 *       until it is in the log. {@code Sessions} drops the copies. A big change travels as the
 *       parts of an {@code Upload}. {@code FormatGate} holds back what an old member cannot read.
 *   <li>Membership: {@code Joiner} takes a blank node in, {@code Administration} serves operators,
 *       and {@code Readiness} decides whether the node serves reads.
 *   <li>Disk: {@code NodeFolder}, {@code SnapshotFolder} and {@code Snapshotter}.
 *   <li>Ratis: {@code RaftNode} and {@code PeerLink} call it. {@code PeerFilter}, {@code Appender},
 *       {@code LogSync}, {@code LogSegments}, {@code SnapshotReceiver} and {@code PeerTls} each
 *       correct something that it does; check them when its version changes.
 * </ul>
 *
 * <p>Only {@code ClusterLog} leads to Ratis: the other public types must not load it, because a
 * single server uses them too.
 */
@NullMarked
package dev.prefixd.server.cluster;

import org.jspecify.annotations.NullMarked;
