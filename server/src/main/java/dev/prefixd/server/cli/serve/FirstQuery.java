package dev.prefixd.server.cli.serve;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.StopCheck;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A command that a newcomer can paste to see a new server answer. */
final class FirstQuery {
  /** Letters and digits need no quotes in any shell. */
  private static final Pattern PLAIN_START = Pattern.compile("[\\p{L}\\p{N}]{1,3}");

  private FirstQuery() {}

  static String of(Catalog catalog, String connectionFlags) {
    String program = program();
    SuggestQuery best = SuggestQuery.of(Match.prefix(""), 1);
    for (Suggestion suggestion :
        catalog.view(Catalog.DEFAULT_INDEX).suggest(best, StopCheck.NONE)) {
      Matcher start = PLAIN_START.matcher(suggestion.entry().term());
      return program + " suggest " + (start.lookingAt() ? start.group() : "''") + connectionFlags;
    }
    return program
        + " put Paris"
        + connectionFlags
        + " && "
        + program
        + " suggest par"
        + connectionFlags;
  }

  /** In a checkout or an unpacked release, the command may not be on the path. */
  private static String program() {
    return Stream.of("./prefixd", "bin/prefixd")
        .filter(script -> Files.isRegularFile(Path.of(script)))
        .findFirst()
        .orElse("prefixd");
  }
}
