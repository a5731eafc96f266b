/**
 * A node's settings, its members and its failures, as all parts of a cluster speak of them. A
 * single server uses {@code ClusterConfig}, {@code Member} and {@code Membership} too, so those
 * must not load Ratis.
 */
@NullMarked
package dev.prefixd.server.cluster.node;

import org.jspecify.annotations.NullMarked;
