/** Internal. Byte keys: the cursor, the packed trie, the mutable trie, and their merge. */
@NullMarked
package dev.prefixd.server.trie;

import org.jspecify.annotations.NullMarked;
