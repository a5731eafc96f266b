package dev.prefixd.server.cli;

import dev.prefixd.client.SearchQuery;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.server.cli.shell.CommandFailure;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that say which entries a text matches. */
final class MatchOptions {
  @Option(names = "--whole", description = "The text must match the whole term.")
  boolean whole;

  @Option(
      names = "--pattern",
      description = "The text is a pattern for the whole term: ? * [abc] [a-f], and \\ to escape.")
  boolean pattern;

  @Option(names = "--tag", paramLabel = "TAG", description = "Require this tag. Repeatable.")
  List<String> tags = new ArrayList<>();

  @Option(
      names = "--any-tag",
      paramLabel = "TAG",
      description = "Require at least one of these tags. Repeatable.")
  List<String> anyTags = new ArrayList<>();

  @Option(
      names = "--not-tag",
      paramLabel = "TAG",
      description = "Leave out entries with this tag. Repeatable.")
  List<String> notTags = new ArrayList<>();

  SearchQuery search(String text) {
    check(text);
    SearchQuery query =
        pattern
            ? SearchQuery.pattern(text)
            : whole ? SearchQuery.whole(text) : SearchQuery.prefix(text);
    return query.withTags(tags).withAnyTags(anyTags).withNotTags(notTags);
  }

  SuggestQuery suggest(String text) {
    check(text);
    SuggestQuery query =
        pattern
            ? SuggestQuery.pattern(text)
            : whole ? SuggestQuery.whole(text) : SuggestQuery.prefix(text);
    return query.withTags(tags).withAnyTags(anyTags).withNotTags(notTags);
  }

  private void check(String text) {
    if (pattern && whole) {
      throw CommandFailure.usage("--pattern always matches the whole term; drop --whole");
    }
    if (pattern && text.isEmpty()) {
      throw CommandFailure.usage("--pattern needs a pattern");
    }
  }
}
