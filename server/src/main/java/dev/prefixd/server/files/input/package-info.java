/**
 * A file as bytes and as characters: unzipping, encodings and comments. Start at {@code FileBytes},
 * from which {@code TextDecoder} makes a {@code FileText}.
 */
@NullMarked
package dev.prefixd.server.files.input;

import org.jspecify.annotations.NullMarked;
