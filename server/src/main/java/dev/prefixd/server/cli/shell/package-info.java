/**
 * What every command needs of its surroundings: the streams, the environment, the arguments, and a
 * way to fail. Start at {@link dev.prefixd.server.cli.shell.Console}.
 */
@NullMarked
package dev.prefixd.server.cli.shell;

import org.jspecify.annotations.NullMarked;
