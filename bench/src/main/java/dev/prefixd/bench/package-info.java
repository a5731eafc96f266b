/** The command line of the benchmarks, which {@code bench/run} starts. */
@NullMarked
package dev.prefixd.bench;

import org.jspecify.annotations.NullMarked;
