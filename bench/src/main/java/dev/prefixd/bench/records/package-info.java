/**
 * Hard queries on whole records in one process, each beside the plain one. Start at {@link
 * dev.prefixd.bench.records.RecordsCommand}.
 */
@NullMarked
package dev.prefixd.bench.records;

import org.jspecify.annotations.NullMarked;
