/**
 * Internal. The change log, kept on several machines by Apache Ratis.
 *
 * <p>A write goes from {@code ClusterLog} to the {@code Proposer}, which sends it to the leader
 * until it is in the log. Every node's {@code ReplicaMachine} then hands it to its {@code Replica},
 * and the node that took the write answers from its own. The entry's position in the log is the
 * write's revision.
 *
 * <p>Only {@code ClusterLog} leads to Ratis: the other public types must not load it, because a
 * single server uses them too.
 */
@NullMarked
package dev.prefixd.server.cluster;

import org.jspecify.annotations.NullMarked;
