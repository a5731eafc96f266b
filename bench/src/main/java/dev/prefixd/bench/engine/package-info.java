/**
 * A word list in one process, beside Lucene, SymSpell and a skip list. {@link
 * dev.prefixd.bench.engine.EngineCommand} lists the rows, and each class named {@code ...Work} sets
 * up and checks the sides of some of them.
 */
@NullMarked
package dev.prefixd.bench.engine;

import org.jspecify.annotations.NullMarked;
