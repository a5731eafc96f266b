/**
 * Reads certificates and keys, for the SDK and the server alike, so that both take the same files.
 * It is no part of the SDK's API, and may change in any release.
 */
@NullMarked
package dev.prefixd.internal;

import org.jspecify.annotations.NullMarked;
