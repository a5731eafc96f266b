/**
 * Running Apache Ratis. Start at {@code RaftNode}, and at {@code ReplicaMachine}, which Ratis calls
 * back. {@code PeerFilter}, {@code Appender}, {@code Handover} and {@code PeerTls} each correct
 * something that it does; check them when its version changes.
 */
@NullMarked
package dev.prefixd.server.cluster.ratis;

import org.jspecify.annotations.NullMarked;
