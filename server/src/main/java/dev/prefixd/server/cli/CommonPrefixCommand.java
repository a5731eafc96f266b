package dev.prefixd.server.cli;

import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "common-prefix",
    description = "Show the longest text that all matches of a prefix start with.",
    footer = "  prefixd common-prefix spr")
final class CommonPrefixCommand extends DataCommand {
  @Parameters(arity = "0..1", paramLabel = "PREFIX", description = "Default: everything.")
  String prefix = "";

  @Override
  void run(PrefixClient client, Index index) {
    String text = index.commonPrefix(prefix);
    output.result(text, "text", text);
  }
}
