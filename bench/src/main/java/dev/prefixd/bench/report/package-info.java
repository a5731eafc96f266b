/** Figures, their targets, and their form in a terminal and in the manual. */
@NullMarked
package dev.prefixd.bench.report;

import org.jspecify.annotations.NullMarked;
