/**
 * Getting a node's writes into the log. Start at {@code Proposer}, which packs waiting commands
 * into one entry and sends it until it is there. {@code Uploader} cuts a big change into parts, and
 * {@code FormatGate} holds back what an old member cannot read.
 */
@NullMarked
package dev.prefixd.server.cluster.write;

import org.jspecify.annotations.NullMarked;
