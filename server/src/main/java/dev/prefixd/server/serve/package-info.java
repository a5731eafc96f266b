/**
 * Puts a server together: its ports, its access rules, its metrics and its data. The command line
 * and {@code PrefixServer} both start theirs here. Start at {@link
 * dev.prefixd.server.serve.Server}.
 */
@NullMarked
package dev.prefixd.server.serve;

import org.jspecify.annotations.NullMarked;
