package dev.prefixd.bench.opensearch;

import static dev.prefixd.bench.harness.Contender.peer;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How well one system serves one way of typing.
 *
 * @param way null for the mean of all ways
 * @param keystrokes whether the figure is keystrokes, and not the share found
 */
record QualitySide(Searcher searcher, Typist.@Nullable Way way, boolean keystrokes)
    implements Side {
  enum Searcher {
    FUZZY,
    TWO_EDITS,
    COMPLETION,
    MATCH_BOOL_PREFIX
  }

  @Override
  public Contender contender() {
    return searcher == Searcher.FUZZY || searcher == Searcher.TWO_EDITS
        ? Contender.PREFIXD
        : peer("OpenSearch " + searcher.name().toLowerCase(Locale.ROOT));
  }
}
