/**
 * The packaged server with tens of millions of entries: {@link
 * dev.prefixd.bench.scale.ScaleCommand} for capacity, and {@link
 * dev.prefixd.bench.scale.BulkCommand} for what bulk work does to single writes.
 */
@NullMarked
package dev.prefixd.bench.scale;

import org.jspecify.annotations.NullMarked;
