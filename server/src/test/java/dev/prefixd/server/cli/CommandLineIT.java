package dev.prefixd.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prefixd.client.Entry;
import dev.prefixd.server.rpc.access.TestAuthority;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.Jar.Result;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What only a real process shows: its manifest, its locale, its pipes and its heap. */
@EnabledOnOs(OS.LINUX)
class CommandLineIT {
  @RegisterExtension final Shell shell = new Shell();
  @TempDir Path folder;

  @Test
  void theJarKnowsItsVersion() {
    assertThat(Jar.prefixd().run("--version").succeeded().out()).matches("prefixd \\d+\\.\\d+.*\n");
  }

  @Test
  void textOutsideAsciiWorksInTheCLocale() throws IOException {
    assertThat(script("PREFIXD_ID=東京 prefixd increment Łódź😀").succeeded().out())
        .isEqualTo("Łódź😀\t1\t東京\n");
    Shell.assertFailure(script("prefixd put \"$(printf 'caf\\351')\""), 2, "UTF-8");
    Shell.assertFailure(script("prefixd import Łódź.txt"), 2, "Łódź.txt", "LC_ALL=C.UTF-8");
    assertThat(shell.entries("default")).hasSize(1);
  }

  @Test
  void aClosedPipeEndsQuietlyButAFullDiskDoesNot() throws IOException {
    shell
        .client
        .defaultIndex()
        .load(IntStream.range(0, 500).mapToObj(i -> Entry.of(i + "x".repeat(2000))).toList());
    Result piped = script("{ prefixd search; echo \"exit $?\" >&2; } | head -c 1");
    assertThat(piped).isEqualTo(new Result(0, "0", "exit 0\n"));
    Shell.assertFailure(script("prefixd export > /dev/full"), 1, "standard output");
  }

  @Test
  void rowsThatWaitForLateEvidenceNeedNoHeap() throws IOException {
    String row = "x".repeat(1000) + "\t1.234\n";
    Files.writeString(folder.resolve("big"), row.repeat(40_000) + "proof\t0,5\n");
    Result result = script("gzip -1 < big | prefixd import - --dry-run | cut -d, -f2 | uniq -c");
    assertThat(result.lines())
        .map(String::strip)
        .containsExactly("40000 \"weight\":1234}", "1 \"weight\":0.5}");
  }

  @Test
  void anInterruptedImportLeavesNoIndex() throws Exception {
    ProcessBuilder command = Jar.prefixd().command("import", "-", "--index", "fresh");
    command.environment().putAll(shell.environment);
    Process process = command.redirectError(Redirect.DISCARD).start();
    try {
      process.getOutputStream().write("some word\n".repeat(300_000).getBytes(UTF_8));
      await().atMost(Duration.ofMinutes(1)).until(() -> shell.client.listIndexes().size() == 2);

      process.toHandle().destroy();

      assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
      assertThat(shell.client.listIndexes()).hasSize(1);
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void commandsUseMutualTlsAndAToken() throws IOException {
    TestAuthority authority = TestAuthority.create(folder, "ca");
    TestAuthority.Issued identity = authority.issue("both");
    String ca = authority.certificate().toString();
    String certificate = identity.certificate().toString();
    String key = identity.key().toString();
    String token = "0123456789abcdef";
    Path tokens = Files.writeString(folder.resolve("tokens"), token + " read\n");
    Path tokenFile = Files.writeString(folder.resolve("token"), token + "\r\n");
    try (ServerProcess server =
        Jar.prefixd()
            .serve(
                "--in-memory",
                "--tls-cert=" + certificate,
                "--tls-key=" + key,
                "--tls-client-ca=" + ca,
                "--tokens=" + tokens)) {
      shell.environment.putAll(
          Map.of(
              "PREFIXD_SERVER", server.address(),
              "PREFIXD_TLS_CA", ca,
              "PREFIXD_TLS_CERT", certificate,
              "PREFIXD_TLS_KEY", key));
      assertThat(shell.lines("count --token " + token)).containsExactly("0");
      shell.run("count", "--token-file=" + tokenFile, "--tls-server-name=localhost").succeeded();
      Shell.assertFailure(shell.run("count"), 1, "token");
      Shell.assertFailure(shell.run("put", "x", "--token", token), 1, "write");
      Shell.assertFailure(
          shell.run("count", "--token", token, "--tls-server-name=other.test"), 1, "other.test");
    }
  }

  /** Through a file, since this JVM's own locale may be unable to pass the text as an argument. */
  private Result script(String command) throws IOException {
    Jar jar = Jar.prefixd().jvm("-Xmx24m").env("LC_ALL", "C").in(folder);
    ProcessBuilder process = jar.command();
    String java = "'" + String.join("' '", process.command()) + "'";
    Path script = folder.resolve("script");
    Files.writeString(script, command.replace("prefixd", java), UTF_8);
    process.environment().putAll(shell.environment);
    return jar.run(process.command("sh", script.toString()));
  }
}
