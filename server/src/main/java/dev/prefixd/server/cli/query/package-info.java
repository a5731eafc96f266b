/**
 * The commands that read entries. Start at {@code SuggestCommand}. {@code SuggestBox} is the live
 * list of {@code try}.
 */
@NullMarked
package dev.prefixd.server.cli.query;

import org.jspecify.annotations.NullMarked;
