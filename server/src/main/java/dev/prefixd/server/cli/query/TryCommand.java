package dev.prefixd.server.cli.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.cli.common.DataCommand;
import dev.prefixd.server.cli.common.Entries;
import dev.prefixd.server.cli.shell.CommandFailure;
import java.io.IOException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "try",
    description = {
      "Type, and see suggestions and their latency at each keystroke.",
      "Tab takes the best one. Enter prints it and leaves; Ctrl-C or Ctrl-D just leaves."
    },
    footer = {"  prefixd try", "  prefixd try --fuzzy --index products"})
public final class TryCommand extends DataCommand {
  @Mixin SuggestOptions options;

  @Override
  protected void run(PrefixClient client, Index index) throws IOException {
    if (!output.console().isTerminal()) {
      throw needsTerminal();
    }
    // Fails on a bad flag or a server that is down before the screen is taken over.
    index.suggest(options.query("a"));
    Entry chosen;
    try (Terminal terminal = openTerminal()) {
      chosen = new SuggestBox(terminal, index, options, output.console().hasColor()).choose();
    }
    if (chosen != null) {
      Entries.print(chosen, output);
    }
  }

  private static Terminal openTerminal() throws IOException {
    try {
      return TerminalBuilder.builder()
          .system(true)
          .dumb(false)
          .encoding(UTF_8)
          .stdinEncoding(UTF_8)
          .stdoutEncoding(UTF_8)
          .build();
    } catch (IllegalStateException e) {
      throw needsTerminal();
    }
  }

  private static CommandFailure needsTerminal() {
    return CommandFailure.usage("try needs a terminal; in a script, use suggest");
  }
}
