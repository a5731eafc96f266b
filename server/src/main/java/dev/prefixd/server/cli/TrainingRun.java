package dev.prefixd.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixd.server.PrefixServer;
import dev.prefixd.server.cli.shell.Console;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;

/**
 * Runs the usual commands against a server of its own, in memory and on loopback. The launcher has
 * the JVM archive the classes that this loads, since loading them is most of a command's time.
 */
final class TrainingRun {
  private static final String TABLE = "term\tweight\nŁódź\t2\nParis\t3\n";
  private static final List<String> COMMANDS =
      List.of("import -", "put Parma", "suggest par", "search p", "count p", "export");

  private TrainingRun() {}

  public static void main(String[] args) throws IOException {
    int exit = 0;
    try (PrefixServer server = PrefixServer.start()) {
      for (String command : COMMANDS) {
        // None of the user's variables, which may name a real server.
        Console console =
            new Console(
                new ByteArrayInputStream(TABLE.getBytes(UTF_8)),
                OutputStream.nullOutputStream(),
                System.err,
                Map.of("PREFIXD_SERVER", server.address()),
                descriptor -> false);
        exit |= Main.run(console, command.split(" ", -1));
      }
    }
    System.exit(exit);
  }
}
