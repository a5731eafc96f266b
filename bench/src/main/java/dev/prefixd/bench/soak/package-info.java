/** Keeps a small server under ill-mannered load for minutes, and checks every answer it gives. */
@NullMarked
package dev.prefixd.bench.soak;

import org.jspecify.annotations.NullMarked;
