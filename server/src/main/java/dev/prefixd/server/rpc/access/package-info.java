/**
 * Who may connect, and what they may call: TLS, bearer tokens and roles.
 *
 * <p>Start at {@link dev.prefixd.server.rpc.access.AccessControl}, which judges every call by the
 * table in {@code Rules}. {@link dev.prefixd.server.rpc.access.Pem} reads certificates, and {@link
 * dev.prefixd.server.rpc.access.Exposure} says which addresses need them.
 */
@NullMarked
package dev.prefixd.server.rpc.access;

import org.jspecify.annotations.NullMarked;
