/**
 * The commands that change entries. Start at {@code PutCommand}, and then {@code ImportCommand}.
 */
@NullMarked
package dev.prefixd.server.cli.write;

import org.jspecify.annotations.NullMarked;
