/**
 * Who belongs to a cluster. {@code Joiner} takes a blank node in, {@code Administration} serves
 * operators, and {@code Readiness} decides whether the node serves reads.
 */
@NullMarked
package dev.prefixd.server.cluster.members;

import org.jspecify.annotations.NullMarked;
