package dev.prefixd.server.cli.query;

import dev.prefixd.client.SearchQuery;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.server.cli.common.TagOptions;
import dev.prefixd.server.cli.shell.CommandFailure;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say which entries a text matches. */
final class MatchOptions {
  @Option(names = "--whole", description = "The text must match the whole term.")
  boolean whole;

  @Option(
      names = "--pattern",
      description = "The text is a pattern for the whole term: ? * [abc] [a-f], and \\ to escape.")
  boolean pattern;

  @Mixin TagOptions filter;

  SearchQuery search(String text) {
    check(text);
    SearchQuery query =
        pattern
            ? SearchQuery.pattern(text)
            : whole ? SearchQuery.whole(text) : SearchQuery.prefix(text);
    return query.withTags(filter.tags).withAnyTags(filter.anyTags).withNotTags(filter.notTags);
  }

  SuggestQuery suggest(String text) {
    check(text);
    SuggestQuery query =
        pattern
            ? SuggestQuery.pattern(text)
            : whole ? SuggestQuery.whole(text) : SuggestQuery.prefix(text);
    return query.withTags(filter.tags).withAnyTags(filter.anyTags).withNotTags(filter.notTags);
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
