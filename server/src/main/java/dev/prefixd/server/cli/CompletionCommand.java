package dev.prefixd.server.cli;

import dev.prefixd.server.cli.shell.Console;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = "Print a tab-completion script for bash and zsh.",
    footer = {
      "  source <(prefixd completion)",
      "  prefixd completion > ~/.local/share/bash-completion/completions/prefixd"
    })
final class CompletionCommand implements Runnable {
  @Spec CommandSpec spec;

  @Override
  public void run() {
    Console console = Console.of(spec);
    console.print(AutoComplete.bash("prefixd", Main.commandLine(console)));
  }
}
