package dev.prefixd.server.cli.query;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.Results;
import dev.prefixd.server.cli.common.CountValue;
import dev.prefixd.server.cli.common.DataCommand;
import dev.prefixd.server.cli.common.Entries;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "prefixes-of",
    description = "List the entries that a text starts with, longest first.",
    footer = {"  prefixd prefixes-of yorkshire", "  prefixd prefixes-of +442079460000 --limit 1"})
public final class PrefixesOfCommand extends DataCommand {
  @Parameters(paramLabel = "TEXT", description = "Such as a phone number or a path.")
  String text = "";

  @Option(
      names = "--limit",
      paramLabel = "N",
      converter = CountValue.class,
      description = "The most entries. Default: all.")
  int limit;

  @Override
  protected void run(PrefixClient client, Index index) {
    Results<Entry> entries = index.prefixesOf(text, limit);
    entries.forEach(entry -> Entries.print(entry, output));
    Entries.noteIfTruncated(entries, output);
  }
}
