/** What the benchmarks share: folders, packages, child processes and timed rounds. */
@NullMarked
package dev.prefixd.bench.harness;

import org.jspecify.annotations.NullMarked;
