/**
 * The {@code prefixd} command line. Start at {@link dev.prefixd.server.cli.Main}.
 *
 * <p>Each command is a class named {@code ...Command}. Most call a server through the SDK, and
 * extend {@code ClientCommand}. {@code ServeCommand} builds a server instead. A group of flags is a
 * picocli mixin named {@code ...Options}, except {@code IndexFlags}, which makes the SDK's {@code
 * IndexOptions}. {@code Failures} turns every error into one line and an exit code.
 */
@NullMarked
package dev.prefixd.server.cli;

import org.jspecify.annotations.NullMarked;
