/** Internal. Entries, one index with its lock and compaction, the catalog, and its changes. */
@NullMarked
package dev.prefixd.server.index;

import org.jspecify.annotations.NullMarked;
