/** Very large indexes: loading them, and what they then need. */
@NullMarked
package dev.prefixd.bench.scale;

import org.jspecify.annotations.NullMarked;
