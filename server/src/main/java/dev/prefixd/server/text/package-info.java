/** Internal. Text to key, and key positions back to text positions. */
@NullMarked
package dev.prefixd.server.text;

import org.jspecify.annotations.NullMarked;
