/** Programs that show the SDK at work. */
@NullMarked
package dev.prefixd.examples;

import org.jspecify.annotations.NullMarked;
