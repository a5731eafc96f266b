/**
 * Keeps the change log on several machines, with Apache Ratis's Raft. Start at {@code ClusterLog},
 * which wires the parts together.
 *
 * <pre>
 * a write → Uploader → Proposer → the leader's log → ReplicaMachine → Replica → Catalog
 *                         ↑                              (on every node)   │
 *                         └──────── the outcome, on the node that asked ───┘
 * </pre>
 */
@NullMarked
package dev.prefixd.server.cluster;

import org.jspecify.annotations.NullMarked;
