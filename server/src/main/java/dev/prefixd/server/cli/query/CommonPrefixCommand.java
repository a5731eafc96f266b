package dev.prefixd.server.cli.query;

import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.cli.common.DataCommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "common-prefix",
    description = "Show the longest text that all matches of a prefix start with.",
    footer = "  prefixd common-prefix spr")
public final class CommonPrefixCommand extends DataCommand {
  @Parameters(arity = "0..1", paramLabel = "PREFIX", description = "Default: everything.")
  String prefix = "";

  @Override
  protected void run(PrefixClient client, Index index) {
    String text = index.commonPrefix(prefix);
    output.result(text, "text", text);
  }
}
