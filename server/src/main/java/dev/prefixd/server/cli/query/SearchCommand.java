package dev.prefixd.server.cli.query;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.Page;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.SearchQuery;
import dev.prefixd.server.cli.common.CountValue;
import dev.prefixd.server.cli.common.DataCommand;
import dev.prefixd.server.cli.common.Entries;
import dev.prefixd.server.cli.shell.CommandFailure;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "search",
    description = "List the entries that start with a prefix, in order.",
    footer = {
      "  prefixd search pa",
      "  prefixd search --descending --limit 3",
      "  prefixd search --pattern '[pq]?r*' --tag FR --json"
    })
public final class SearchCommand extends DataCommand {
  @Parameters(arity = "0..1", paramLabel = "TEXT", description = "The prefix. Default: everything.")
  String text = "";

  @Option(
      names = "--limit",
      paramLabel = "N",
      converter = CountValue.class,
      description = "The most entries. Default: all.")
  int limit;

  @Option(names = "--descending", description = "Reverse the order.")
  boolean descending;

  @Option(names = "--start-at", paramLabel = "TEXT", description = "Begin at this text, inclusive.")
  String startAt = "";

  @Option(
      names = "--page",
      description = "With --limit, print the cursor of the next page on standard error.")
  boolean paged;

  @Option(names = "--cursor", paramLabel = "CURSOR", description = "Go on after an earlier page.")
  String cursor = "";

  @Mixin MatchOptions match;

  @Override
  protected void run(PrefixClient client, Index index) {
    SearchQuery query =
        match
            .search(text)
            .withLimit(limit)
            .withDescending(descending)
            .withStartAt(startAt)
            .withCursor(cursor);
    if (paged) {
      printPage(index, query);
      return;
    }
    try (Stream<Entry> entries = index.search(query)) {
      entries.forEach(entry -> Entries.print(entry, output));
    }
  }

  private void printPage(Index index, SearchQuery query) {
    if (limit == 0) {
      throw CommandFailure.usage("--page needs --limit");
    }
    Page page = index.page(query);
    page.entries().forEach(entry -> Entries.print(entry, output));
    page.nextCursor().ifPresent(next -> output.note("next page: --cursor=" + next));
  }
}
