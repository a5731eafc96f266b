/**
 * What the services of one server share: the catalog and its log, the threads, and the operator's
 * limits. Start at {@code Backend}.
 */
@NullMarked
package dev.prefixd.server.rpc.backend;

import org.jspecify.annotations.NullMarked;
