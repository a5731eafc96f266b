/**
 * What the log holds, and what it does to a node. Start at {@code Replica}, which applies each
 * {@code Proposal}. {@code Sessions} drops the copies of one, and a big change arrives as the parts
 * of an {@code Upload}.
 */
@NullMarked
package dev.prefixd.server.cluster.replica;

import org.jspecify.annotations.NullMarked;
