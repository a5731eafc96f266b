package dev.prefixd.server.cli;

import dev.prefixd.client.SuggestQuery;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of a ranked query, for {@code suggest} and {@code try}. */
final class SuggestOptions {
  @Option(
      names = "--limit",
      paramLabel = "N",
      converter = Count.class,
      description = "The most suggestions, up to 1000. Default: 10.")
  int limit;

  @Option(names = "--fuzzy", description = "Allow typos: one from 3 characters, two from 6.")
  boolean fuzzy;

  @Option(
      names = "--max-edits",
      paramLabel = "N",
      converter = Count.class,
      description = "Allow this many typos, 0 to 2.")
  @Nullable Integer maxEdits;

  @Option(names = "--distinct", description = "Only the best entry of each term.")
  boolean distinct;

  @Mixin MatchOptions match;

  SuggestQuery query(String text) {
    SuggestQuery query =
        match.suggest(text).withLimit(limit).withFuzzy(fuzzy).withDistinct(distinct);
    return maxEdits == null ? query : query.withMaxEdits(maxEdits);
  }
}
