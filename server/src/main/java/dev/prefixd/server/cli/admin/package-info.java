/**
 * The commands that manage indexes, backups and a cluster's members, or ask a server for its
 * health. Start at {@code IndexCommand}.
 */
@NullMarked
package dev.prefixd.server.cli.admin;

import org.jspecify.annotations.NullMarked;
