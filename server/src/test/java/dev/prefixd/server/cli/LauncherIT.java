package dev.prefixd.server.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.Jar.Result;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a scratch checkout, with a "Maven" that copies in the packaged jar. */
@EnabledOnOs(OS.LINUX)
class LauncherIT {
  @TempDir Path folder;
  private Path checkout;

  @BeforeEach
  void layOutACheckout() throws IOException {
    checkout = Files.createDirectory(folder.resolve("a checkout"));
    Files.copy(Jar.root().resolve("prefixd"), checkout.resolve("prefixd"), COPY_ATTRIBUTES);
    for (String source :
        List.of("proto/prefixd", "client/src/main", "server/src/main", "server/src/release")) {
      Files.createDirectories(checkout.resolve(source));
    }
    for (String module : List.of(".", "proto", "client", "server")) {
      Files.createFile(checkout.resolve(module).resolve("pom.xml"));
    }
    for (String script : List.of("server/jvm-options", "server/src/release/prefixd")) {
      Files.copy(Jar.root().resolve(script), checkout.resolve(script), COPY_ATTRIBUTES);
    }
    Files.createDirectory(folder.resolve("bin"));
    Files.createSymbolicLink(folder.resolve("bin/hop"), Path.of("../a checkout/prefixd"));
    Files.createSymbolicLink(folder.resolve("bin/prefixd"), folder.resolve("bin/hop"));
    executable(
        "bin/mvn",
        "echo \"$*\" >> ../builds; printf '\\033[0m'; cat; cp '%s' server/target/prefixd.jar"
            .formatted(System.getProperty("prefixd.jar")));
    executable("jdk/bin/java", "printf '%s\\n' \"$@\"; cat");
  }

  @Test
  void itBuildsOnlyWhenTheJarIsMissingOrStale() throws IOException {
    Result first = withFakeJava("echo input | prefixd count 'a  *'").succeeded();
    assertThat(first.err()).hasLineCount(1).contains("building").doesNotContain("\033");
    assertThat(folder.resolve("builds")).content().contains("-pl server -am", "test.skip=true");
    assertThat(first.lines()).endsWith("count", "a  *", "input");
    assertThat(withFakeJava("prefixd count").err()).isEmpty();

    ageEverything();
    Files.createFile(checkout.resolve("client/src/main/New.java"));
    assertThat(withFakeJava("prefixd export | prefixd import -").err())
        .containsOnlyOnce("building the jar");
    ageEverything();
    Files.delete(checkout.resolve("client/src/main/New.java"));
    assertThat(withFakeJava("prefixd count").err()).contains("building the jar");
  }

  @Test
  void aFailedBuildRunsNothing() throws IOException {
    executable("bin/mvn", "printf '\\033[0mno compiler'; exit 1");
    Result result = withFakeJava("prefixd count");
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains("no compiler", "the build failed").doesNotContain("\033");
  }

  @Test
  void theUsersJavaAndItsOptionsWin() throws IOException {
    assertThat(withFakeJava("JAVA_OPTS='-Xmx1g -Da=*' prefixd serve").lines())
        .containsSubsequence("-XX:+ExitOnOutOfMemoryError", "-Xmx1g", "-Da=*", "-jar", "serve");
    assertThat(withFakeJava("JAVA_OPTS=-XX:+UseG1GC prefixd count").lines())
        .filteredOn(flag -> flag.endsWith("GC"))
        .containsExactly("-XX:+UseG1GC");
    assertThat(withFakeJava("JAVA_OPTS=-XX:+UseZGC prefixd serve").lines())
        .filteredOn(flag -> flag.endsWith("GC"))
        .containsExactly("-XX:+UseZGC");
    String noCollector = "JAVA_OPTS='-XX:+UseCompressedOops -XX:+DisableExplicitGC' prefixd ";
    assertThat(withFakeJava(noCollector + "serve").lines()).contains("-XX:+UseG1GC");
    assertThat(withFakeJava(noCollector + "count").lines()).contains("-XX:+UseSerialGC");
    Shell.assertFailure(withFakeJava("JAVA_HOME=nowhere prefixd count"), 1, "JAVA_HOME");
  }

  @Test
  void commandsLoadTheirClassesFromAnArchiveIfItSuitsTheirFlags() throws IOException {
    // The training run must not take the user's variables, or it would fail on these two.
    // Java 17 archives nothing from a jar whose path has a space.
    String script =
        """
        mv 'a checkout' plain
        PATH=$PWD/plain:$PATH
        PREFIXD_INDEX='no such name' JAVA_TOOL_OPTIONS=-XX:+UseG1GC prefixd --version >/dev/null
        JAVA_OPTS=-Xlog:class+load:file=loaded prefixd --version
        grep -c 'cli.Main source: shared' loaded
        JAVA_OPTS=-XX:-UseCompressedOops prefixd --version
        """;

    Result result = Jar.prefixd().run(shell(script)).succeeded();

    String version = result.lines().get(0);
    assertThat(version).startsWith("prefixd ");
    assertThat(result.lines()).containsExactly(version, "1", version);
  }

  @Test
  void aServerGetsSignalsAndFileNamesOutsideAscii() throws IOException {
    String script =
        """
        echo Łódź > Łódź.txt
        exec prefixd serve --in-memory --listen 127.0.0.1:0 --load Łódź.txt
        """;
    try (ServerProcess server = ServerProcess.start(shell(script))) {
      server.address();
      assertThat(server.err()).contains("Łódź.txt");
      assertThat(server.stop()).isZero();
    }
  }

  private Result withFakeJava(String script) throws IOException {
    ProcessBuilder process = shell(script);
    process.environment().put("JAVA_HOME", folder.resolve("jdk").toString());
    return Jar.prefixd().run(process);
  }

  private ProcessBuilder shell(String script) throws IOException {
    Path file = Files.writeString(folder.resolve("script"), script);
    return Jar.prefixd()
        .in(folder)
        .env("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"))
        .env("JAVA_HOME", System.getProperty("java.home"))
        .env("JAVA_OPTS", "-XX:TieredStopAtLevel=1")
        .env("LC_ALL", "C")
        .command()
        .command("sh", file.toString());
  }

  private void executable(String name, String body) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, "#!/bin/sh\n" + body + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
  }

  /** So that the next change is newer than the jar, however coarse the file system's clock. */
  private void ageEverything() throws IOException {
    FileTime past = FileTime.from(Instant.now().minusSeconds(60));
    try (Stream<Path> files = Files.walk(checkout)) {
      for (Path file : files.toList()) {
        Files.setLastModifiedTime(file, past);
      }
    }
  }
}
