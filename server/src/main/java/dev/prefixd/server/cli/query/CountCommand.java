package dev.prefixd.server.cli.query;

import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.cli.common.DataCommand;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "count",
    description = "Count the entries that start with a prefix.",
    footer = {"  prefixd count", "  prefixd count san", "  prefixd count --tag tenant:acme"})
public final class CountCommand extends DataCommand {
  @Parameters(arity = "0..1", paramLabel = "PREFIX", description = "Default: everything.")
  String prefix = "";

  @Option(names = "--tag", paramLabel = "TAG", description = "Require this tag. Repeatable.")
  List<String> tags = new ArrayList<>();

  @Spec CommandSpec command;

  @Override
  protected void run(PrefixClient client, Index index) {
    // PREFIXD_TAG may be meant for another command.
    boolean typed = command.commandLine().getParseResult().hasMatchedOption("--tag");
    long count = index.count(prefix, typed ? tags : List.of());
    output.result(Long.toString(count), "count", count);
  }
}
