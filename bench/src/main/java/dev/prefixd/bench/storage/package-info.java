/** The data folder: its size, start-up, import and durable writes. */
@NullMarked
package dev.prefixd.bench.storage;

import org.jspecify.annotations.NullMarked;
