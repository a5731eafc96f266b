/** Internal. Matchers, and the two walks that run them over a cursor: in order, and best first. */
@NullMarked
package dev.prefixd.server.query;

import org.jspecify.annotations.NullMarked;
