/** The index in one process, beside Lucene and concurrent maps, under JMH. */
@NullMarked
package dev.prefixd.bench.engine;

import org.jspecify.annotations.NullMarked;
