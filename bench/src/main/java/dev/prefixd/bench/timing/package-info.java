/**
 * Times work in one process under JMH. Start at {@link dev.prefixd.bench.timing.Forks}, which runs
 * each group of sides in a JVM of its own.
 */
@NullMarked
package dev.prefixd.bench.timing;

import org.jspecify.annotations.NullMarked;
