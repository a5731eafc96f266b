/**
 * The {@code prefixd} command line, with a class for each command. Start at {@link
 * dev.prefixd.server.cli.Main}.
 */
@NullMarked
package dev.prefixd.server.cli;

import org.jspecify.annotations.NullMarked;
