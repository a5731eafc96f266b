package dev.prefixd.server.cli;

import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "count",
    description = "Count the entries that start with a prefix.",
    footer = {"  prefixd count", "  prefixd count san"})
final class CountCommand extends DataCommand {
  @Parameters(arity = "0..1", paramLabel = "PREFIX", description = "Default: everything.")
  String prefix = "";

  @Override
  void run(PrefixClient client, Index index) {
    long count = index.count(prefix);
    output.result(Long.toString(count), "count", count);
  }
}
