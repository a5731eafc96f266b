/**
 * The HTTP port: the Connect protocol, {@code GET /v1/suggest}, the search box and the console.
 *
 * <p>It translates and does not decide. Each request becomes a gRPC call to this process's own
 * services, so validation, tokens, limits and metrics are those of the gRPC port.
 *
 * <p>Start at {@link dev.prefixd.server.http.HttpGateway}. A request passes from {@code
 * HttpConnection} through {@code Router} and {@code SitePolicy} to {@code ConnectCall}. The pages
 * and scripts are resources of this package.
 *
 * <p>It runs on plain Netty, because the copy that gRPC has shaded is no public API. Nothing of
 * either passes between the ports. Netty is an optional dependency, so a program that embeds the
 * server, which has no HTTP port, does not get it.
 */
@NullMarked
package dev.prefixd.server.http;

import org.jspecify.annotations.NullMarked;
