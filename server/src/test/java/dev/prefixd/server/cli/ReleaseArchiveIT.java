package dev.prefixd.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The release archive, as someone without a checkout gets it. */
class ReleaseArchiveIT {
  private Installation release;
  private Path home;

  @BeforeEach
  void unpack(@TempDir Path folder) throws IOException {
    release = Installation.in(folder.resolve("my programs"));
    home = release.home();
  }

  @Test
  void itIsOneFolderWithTheProtosTheManualAndTheLibrariesNotices() {
    assertThat(release.folder().toFile().list()).containsExactly(home.getFileName().toString());
    assertThat(home.resolve("README.md")).hasSameBinaryContentAs(Jar.root().resolve("README.md"));
    assertThat(home.resolve("docs/operations.md")).isNotEmptyFile();
    assertThat(home.resolve("docs/reference/releases.md")).isNotEmptyFile();
    assertThat(home.resolve("proto/prefixd/v1").toFile().list())
        .containsExactlyInAnyOrder(Jar.root().resolve("proto/prefixd/v1").toFile().list());
    assertThat(home.resolve("notices/THIRD-PARTY.txt"))
        .content()
        .contains("io.grpc:grpc-netty-shaded", "org.apache.ratis:ratis-server", "com.ibm.icu:icu4j")
        .doesNotContain("junit", "dev.prefixd");
    assertThat(home.resolve("notices/ratis-server/META-INF/NOTICE")).content().contains("Ratis");
  }

  @Test
  void itServesSuggestsAndKeepsItsData() throws IOException {
    String serve = "cd prefixd-*; exec bin/prefixd serve --data '../my data' ";
    String version = home.getFileName().toString().substring("prefixd-".length());
    try (ServerProcess server =
        start(serve + "--load examples/cities.tsv --matching words --metrics 127.0.0.1:0")) {
      String hint = server.awaitErr("try: (bin/prefixd .*)\n");
      assertThat(run("cd prefixd-*; " + hint, server)).isNotEmpty();
      assertThat(run("prefixd suggest 'york new'", server)).contains("New York");
      run("printf 'Zzyzx\\t7\\n' > 'my towns.tsv'; prefixd import 'my towns.tsv'", server);
      assertThat(get(server.awaitErr("metrics on (\\S+)")))
          .contains("prefixd_build_info{version=\"" + version + "\"} 1");
      assertThat(server.stop()).isZero();
    }
    try (ServerProcess server = start(serve)) {
      assertThat(run("prefixd suggest --fuzzy zzyxz", server)).contains("Zzyzx");
    }
  }

  @Test
  void theReadmesQueriesFindWhatItSays() throws IOException {
    List<String> commands =
        Files.readAllLines(home.resolve("README.md")).stream()
            .filter(line -> line.startsWith("./prefixd "))
            .map(line -> line.replace("./prefixd", "bin/prefixd").replace(":8080", ":0"))
            .toList();
    try (ServerProcess server = start("cd prefixd-*; exec " + commands.get(0))) {
      assertThat(commands)
          .filteredOn(command -> command.startsWith("bin/prefixd suggest "))
          .map(command -> run("cd prefixd-*; " + command, server).lines().findFirst().orElse(""))
          .containsExactly(
              "New York\t8300000\tUS-NY",
              "Córdoba\t320000\tES",
              "Paris\t25000\tUS-TX",
              "Springfield\t113000\tUS-IL");
    }
  }

  @Test
  void theScriptWorksThroughALinkAndExplainsACopy() throws IOException {
    Path script = home.resolve("bin/prefixd");
    Files.createSymbolicLink(release.folder().resolve("link"), release.folder().relativize(script));
    assertThat(release.run("./link --version", Map.of()).succeeded().out()).startsWith("prefixd ");

    Files.copy(script, release.folder().resolve("copy"));
    Shell.assertFailure(release.run("sh copy --version", Map.of()), 1, "link to bin/prefixd");
  }

  private ServerProcess start(String script) {
    return ServerProcess.start(
        release.shell(script, Map.of("JAVA_OPTS", "-Xmx256m -XX:TieredStopAtLevel=1")));
  }

  private String run(String script, ServerProcess server) {
    return release.run(script, Map.of("PREFIXD_SERVER", server.address())).succeeded().out();
  }

  private static String get(String url) throws IOException {
    try (InputStream body =
        URI.create(url).toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(body.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
