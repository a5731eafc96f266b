package dev.prefixd.server.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.prefixd.server.cli.Main;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.cli.shell.Console;
import dev.prefixd.server.rpc.access.Exposure;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Parses and judges flags without running the command, so nothing here binds an address. */
class ServeOptionsTest {
  private static CommandLine parse(Map<String, String> environment, String flags) {
    OutputStream nowhere = OutputStream.nullOutputStream();
    Console console =
        new Console(InputStream.nullInputStream(), nowhere, nowhere, environment, fd -> false);
    CommandLine root = Main.commandLine(console, "serve");
    root.parseArgs(("serve " + flags).split(" "));
    return root.getSubcommands().get("serve");
  }

  private static ServeCommand checked(Map<String, String> environment, String flags) {
    ServeCommand serve = parse(environment, flags).getCommand();
    serve.checkOptions();
    return serve;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --listen 0.0.0.0:1                                              | pass --insecure
          --listen [::]:1 --tokens t                                      | needs TLS
          --listen 0.0.0.0:1 --tls-cert c --tls-key k                     | needs authentication
          --listen 0.0.0.0:1 --insecure-metrics                           | pass --insecure
          --metrics 0.0.0.0:1 --tls-cert c --tls-key k --tokens t         | --insecure-metrics
          --http 0.0.0.0:1                                                | pass --insecure
          --http 0.0.0.0:1 --tokens t                                     | needs TLS
          --http-origins https://shop.example                             | need --http
          --http 127.0.0.1:1 --http-origins *                             | needs --tokens
          --tls-cert c                                                    | go together
          --tls-key k --insecure                                          | go together
          --tls-client-ca a                                               | needs --tls-cert
          --matching words                                                | go with --load
          --in-memory --data d                                            | not both
          --max-loads 0                                                   | --max-loads must be positive
          """)
  void refusesAsAWrongCall(String flags, String message) {
    assertThatExceptionOfType(CommandFailure.class)
        .isThrownBy(() -> checked(Map.of(), flags))
        .withMessageContaining(message)
        .matches(failure -> failure.exitCode() == 2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--listen [::1]:1 --metrics 127.0.0.1:2",
        "--listen 0.0.0.0:1 --metrics 0.0.0.0:2 --insecure",
        "--listen 0.0.0.0:1 --tls-cert c --tls-key k --tokens t",
        "--listen 0.0.0.0:1 --tls-cert c --tls-key k --tls-client-ca a",
        "--http 0.0.0.0:1 --tls-cert c --tls-key k --tokens t --http-origins *",
        "--metrics 0.0.0.0:2 --insecure-metrics"
      })
  void allows(String flags) {
    assertThatNoException().isThrownBy(() -> checked(Map.of(), flags));
  }

  @ParameterizedTest
  @CsvSource({
    "--listen 50051, HOST:PORT",
    "--listen :50051, HOST:PORT",
    "--listen 127.0.0.1:70000, HOST:PORT",
    "--http-origins shop.example, https://shop.example",
    "--http-origins https://shop.example/search, is not an origin",
    "--http-origins null, is not an origin",
    "--http-hosts search.example:80, without a port",
    "--stall-timeout 60, such as 250ms",
    "--slow-query 0s, such as 250ms",
    "--max-load-bytes 1.5G, 16MiB",
    "--max-load-bytes 99999999T, too large"
  })
  void explainsAMalformedValue(String flags, String hint) {
    assertThatExceptionOfType(ParameterException.class)
        .isThrownBy(() -> parse(Map.of(), flags))
        .withMessageContainingAll(flags.split(" ", -1)[0], hint);
  }

  @Test
  void defaultsAreLoopbackADataFolderAndTheServersOwnLimits() {
    ServeCommand serve = checked(Map.of(), "");

    assertThat(Exposure.isLoopback(serve.listen)).isTrue();
    assertThat(serve.inMemory).isFalse();
    assertThat(Limit.values())
        .allMatch(limit -> serve.limits.limits().get(limit) == ServerLimits.DEFAULT.get(limit));
  }

  @Test
  void limitsComeFromFlagsAndThenVariables() {
    Map<String, String> environment = Map.of("PREFIXD_MAX_LOADS", "7", "PREFIXD_MAX_INDEXES", "8");
    ServerLimits limits =
        checked(environment, "--max-indexes 9 --max-load-bytes 3MiB --stall-timeout 2m")
            .limits
            .limits();

    assertThat(limits.get(Limit.LOADS)).isEqualTo(7);
    assertThat(limits.get(Limit.INDEXES)).isEqualTo(9);
    assertThat(limits.get(Limit.LOAD_BYTES)).isEqualTo(3 << 20);
    assertThat(limits.stallTimeout()).isEqualTo(Duration.ofMinutes(2));
  }

  @Test
  void originsAreSpelledAsBrowsersSpellThem() {
    Map<String, String> environment =
        Map.of("PREFIXD_HTTP_ORIGINS", "HTTPS://Shop.Example:443/,http://[::1]:3000,http://a:443");

    assertThat(checked(environment, "--http 127.0.0.1:1").http.settings().origins())
        .containsExactlyInAnyOrder("https://shop.example", "http://[::1]:3000", "http://a:443");
  }

  @Test
  void aStorageFlagOutranksTheOthersVariable() {
    assertThat(checked(Map.of("PREFIXD_DATA", "d"), "--in-memory").inMemory).isTrue();
    assertThat(checked(Map.of("PREFIXD_IN_MEMORY", "true"), "--data d").inMemory).isFalse();
  }

  @Test
  void theManualHasEveryFlagAndEveryLimitsDefault() throws IOException {
    String manual =
        Files.readString(Path.of("../docs/reference/server.md"))
            + Files.readString(Path.of("../docs/reference/import-files.md"))
            + Files.readString(Path.of("../docs/reference/cli.md"))
            + Files.readString(Path.of("../docs/import.md"));
    CommandLine.Model.CommandSpec serve = parse(Map.of(), "").getCommandSpec();

    assertThat(serve.options())
        .filteredOn(option -> !option.usageHelp())
        .map(OptionSpec::longestName)
        .filteredOn(
            flag -> !manual.contains("`" + flag + "`") && !manual.contains("`" + flag + " "))
        .as("flags that the manual lacks")
        .isEmpty();
    for (Limit limit : Limit.values()) {
      OptionSpec option = serve.findOption(limit.flag());
      assertThat(manual.lines().filter(line -> line.startsWith("| `" + limit.flag() + " ")))
          .singleElement()
          .asString()
          .contains(" | `" + option.defaultValue() + "` | ");
    }
  }
}
