package dev.prefixd.server.cli;

import dev.prefixd.client.EntryKey;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "increment",
    description = "Add to an entry's weight, creating the entry if need be.",
    footer = {"  prefixd increment 'red shoes'", "  prefixd increment Paris -2.5 --id FR"})
final class IncrementCommand extends DataCommand {
  @Parameters(index = "0", paramLabel = "TERM", description = "Exactly as it was put.")
  String term = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "DELTA",
      converter = WeightValue.class,
      description = "May be negative. Default: 1.")
  double delta = 1;

  @Option(names = "--id", paramLabel = "ID", description = "The entry's id, if it has one.")
  String id = "";

  @Override
  void run(PrefixClient client, Index index) {
    Entries.print(index.increment(EntryKey.of(term, id), delta), output);
  }
}
