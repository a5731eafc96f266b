/**
 * Classic uses of a trie. Each program is one file, which {@code java} runs from its source. It
 * takes a server's address, and replaces the contents of an index whose name starts with
 * "example-".
 */
@NullMarked
package dev.prefixd.examples.classics;

import org.jspecify.annotations.NullMarked;
