/**
 * What commands of several kinds share: flags, their values, and the connection to a server. Start
 * at {@code ClientCommand}. {@code ErrorReport} turns every error into one line and an exit code.
 */
@NullMarked
package dev.prefixd.server.cli.common;

import org.jspecify.annotations.NullMarked;
