/**
 * Embeds a prefixd server in a program or a test. {@link dev.prefixd.server.PrefixServer} is this
 * module's only public API; the packages below this one are internal and may change.
 */
@NullMarked
package dev.prefixd.server;

import org.jspecify.annotations.NullMarked;
