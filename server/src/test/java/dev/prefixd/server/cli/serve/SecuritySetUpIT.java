package dev.prefixd.server.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.prefixd.server.cli.Installation;
import dev.prefixd.server.cli.Shell;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the set-up in docs/operations.md as it is written there. */
public class SecuritySetUpIT {
  @Test
  void theDocumentedCommandsGiveAServerThatIsClosedToOthers(@TempDir Path folder)
      throws IOException {
    Installation prefixd = Installation.in(folder);
    assumeTrue(prefixd.run("openssl version", Map.of()).exit() == 0, "openssl is not installed");
    List<String> steps = steps();

    prefixd.run(steps.get(0) + steps.get(1), Map.of()).succeeded();
    try (ServerProcess server =
        ServerProcess.start(prefixd.shell("exec " + steps.get(2), Map.of()))) {
      Map<String, String> client = Map.of("PREFIXD_SERVER", server.address());
      assertThat(prefixd.run(steps.get(3), client).succeeded().out()).contains("Teapot");

      Jar.Result reader =
          prefixd.run(
              "prefixd put Kettle --index products --token-file shop.token"
                  + " --tls-ca ca.crt --tls-cert client.crt --tls-key client.key",
              client);
      assertThat(reader.err()).hasLineCount(1).contains("needs the write role");
      assertThat(prefixd.run("prefixd health --tls-ca ca.crt", client).exit()).isEqualTo(1);

      String mutual = "--tls-ca ca.crt --tls-cert client.crt --tls-key client.key";
      Map.of(
              "count",
              "use --tls or --tls-ca",
              "health --tls",
              "to --tls-ca",
              "backup x.bak --tls-server-name other " + mutual,
              "to --tls-server-name",
              "count " + mutual,
              "pass --token-file")
          .forEach(
              (mistake, advice) ->
                  Shell.assertFailure(prefixd.run("prefixd " + mistake, client), 1, advice));
    }
  }

  /** The scripts that make certificates, make tokens, start the server and call it. */
  public static List<String> steps() throws IOException {
    String manual = Files.readString(Jar.root().resolve("docs/operations.md"));
    List<String> steps =
        Pattern.compile("(?s)```sh\n(.*?)```")
            .matcher(manual.substring(manual.indexOf("### Set-up"), manual.indexOf("### Roles")))
            .results()
            .map(block -> block.group(1))
            .toList();
    assertThat(steps).as("certificates, tokens, server and clients").hasSize(4);
    return steps;
  }
}
