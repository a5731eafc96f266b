/** Internal. The {@code prefixd} command line: its commands, and the wiring of a server. */
@NullMarked
package dev.prefixd.server.cli;

import org.jspecify.annotations.NullMarked;
