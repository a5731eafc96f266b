package dev.prefixd.server.cli.query;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.cli.common.DataCommand;
import dev.prefixd.server.cli.common.Entries;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description = "Print entries as JSON Lines, which import reads back unchanged.",
    footer = {
      "  prefixd export | gzip > cities.jsonl.gz",
      "  prefixd export --prefix san | prefixd import - --index saints"
    })
public final class ExportCommand extends DataCommand {
  @Option(names = "--prefix", paramLabel = "TEXT", description = "Only what starts with this.")
  String prefix = "";

  @Override
  protected void run(PrefixClient client, Index index) {
    try (Stream<Entry> entries = index.search(prefix)) {
      entries.forEach(entry -> output.object(Entries.fields(entry)));
    }
  }
}
