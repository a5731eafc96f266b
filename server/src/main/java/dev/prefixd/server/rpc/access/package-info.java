/** Internal. Who may connect and what they may call: TLS, bearer tokens and roles. */
@NullMarked
package dev.prefixd.server.rpc.access;

import org.jspecify.annotations.NullMarked;
