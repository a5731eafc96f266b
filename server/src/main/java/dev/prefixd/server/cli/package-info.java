/**
 * The {@code prefixd} command line. Start at {@link dev.prefixd.server.cli.Main}, which lists the
 * commands.
 *
 * <p>Each command is a class named {@code ...Command}, in {@code cli.query}, {@code cli.write},
 * {@code cli.admin} or {@code cli.serve}. A group of flags is a picocli mixin named {@code
 * ...Options}, except {@code IndexFlags}, which makes the SDK's {@code IndexOptions}.
 */
@NullMarked
package dev.prefixd.server.cli;

import org.jspecify.annotations.NullMarked;
