/**
 * One index: what it holds, how a write makes its next version, and how that is packed.
 *
 * <p>Start at {@link dev.prefixd.server.index.Index}. A reader takes a {@link
 * dev.prefixd.server.index.View} of its {@code Contents}. A writer hands it an {@link
 * dev.prefixd.server.index.Edit}. Anything slow is a {@code Rewrite}, which runs beside the writes.
 */
@NullMarked
package dev.prefixd.server.index;

import org.jspecify.annotations.NullMarked;
