/**
 * The {@code serve} command: its flags, its logging and its orderly stop. Start at {@code
 * ServeCommand}.
 */
@NullMarked
package dev.prefixd.server.cli.serve;

import org.jspecify.annotations.NullMarked;
