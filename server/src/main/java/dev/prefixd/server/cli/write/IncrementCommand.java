package dev.prefixd.server.cli.write;

import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.cli.common.DataCommand;
import dev.prefixd.server.cli.common.Entries;
import dev.prefixd.server.cli.common.WeightValue;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "increment",
    description =
        "Add to an entry's weight. A missing entry is created, unless the index has --identity id.",
    footer = {
      "  prefixd increment 'red shoes'",
      "  prefixd increment Paris -2.5 --id FR",
      "  prefixd increment --id 42 --delta 5"
    })
public final class IncrementCommand extends DataCommand {
  @Parameters(index = "0", arity = "0..1", paramLabel = "TERM", description = Entries.TERM_HELP)
  @Nullable String term;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "DELTA",
      converter = WeightValue.class,
      description = "May be negative. Default: --delta, or 1.")
  @Nullable Double delta;

  @Option(
      names = "--delta",
      paramLabel = "NUMBER",
      converter = WeightValue.class,
      description = "The delta, as a flag.")
  double deltaFlag = 1;

  @Option(names = "--id", paramLabel = "ID", description = "The entry's id, if it has one.")
  String id = "";

  @Override
  protected void run(PrefixClient client, Index index) {
    Entries.print(
        index.increment(Entries.key(term, id), delta != null ? delta : deltaFlag), output);
  }
}
