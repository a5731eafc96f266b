/**
 * The Java SDK for prefixd. Start at {@link dev.prefixd.client.PrefixClient}.
 *
 * <p>Every type is safe to share between threads, but for builders and the streams that a search
 * returns. No argument may be null. Every failure of a call is a {@link
 * dev.prefixd.client.PrefixException}: blocking methods throw it, and asynchronous ones deliver it
 * through their future or publisher.
 */
@NullMarked
package dev.prefixd.client;

import org.jspecify.annotations.NullMarked;
