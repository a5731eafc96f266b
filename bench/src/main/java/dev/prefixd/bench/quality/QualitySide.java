package dev.prefixd.bench.quality;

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
    RELEVANCE,
    COMPLETION,
    MATCH_BOOL_PREFIX
  }

  @Override
  public Contender contender() {
    return switch (searcher) {
      case FUZZY, TWO_EDITS -> Contender.reference("a word index");
      case RELEVANCE -> Contender.PREFIXD;
      case COMPLETION, MATCH_BOOL_PREFIX ->
          peer("OpenSearch " + searcher.name().toLowerCase(Locale.ROOT));
    };
  }
}
