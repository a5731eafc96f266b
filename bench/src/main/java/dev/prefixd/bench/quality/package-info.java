/**
 * Whether people find what they look for. Nothing here is timed. Start at {@link
 * dev.prefixd.bench.quality.QualityCommand}.
 */
@NullMarked
package dev.prefixd.bench.quality;

import org.jspecify.annotations.NullMarked;
