/** What single writes cost a server, and how long they wait for bulk work. */
@NullMarked
package dev.prefixd.bench.writes;

import org.jspecify.annotations.NullMarked;
