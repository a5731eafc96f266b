/** Figures, their targets, and their form as text, Markdown and a chart. */
@NullMarked
package dev.prefixd.bench.report;

import org.jspecify.annotations.NullMarked;
