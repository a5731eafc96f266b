/** The terms and queries that the benchmarks run on. */
@NullMarked
package dev.prefixd.bench.corpus;

import org.jspecify.annotations.NullMarked;
