/** What each keystroke of real queries costs: over HTTP, and in one process. */
@NullMarked
package dev.prefixd.bench.keystrokes;

import org.jspecify.annotations.NullMarked;
