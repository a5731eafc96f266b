package dev.prefixd.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Dockerfile's commands outside a container, on loopback. */
class ContainerIT {
  @Test
  void theEntryPointServesPassesItsHealthCheckAndStopsOnSigterm(@TempDir Path folder)
      throws IOException {
    Installation image = Installation.in(folder);
    String start = "exec " + command("ENTRYPOINT") + " " + command("CMD");
    String healthCheck = command("HEALTHCHECK .* CMD");
    // In a container this small the JVM would not act as a server, and choose its serial collector.
    Map<String, String> variables =
        Map.of(
            "PREFIXD_DATA",
            folder.resolve("data").toString(),
            "JAVA_OPTS",
            "-XX:MaxRAM=1000m -XX:+NeverActAsServerClassMachine -Xlog:gc,gc+init:stderr"
                + " -XX:TieredStopAtLevel=1");

    try (ServerProcess server = ServerProcess.start(image.shell(start, variables))) {
      Map<String, String> client = Map.of("PREFIXD_SERVER", server.address());
      assertThat(image.run(healthCheck, client).succeeded().lines()).containsExactly("SERVING");
      assertThat(server.err()).contains("Heap Max Capacity: 400M", "Using G1");
      assertThat(folder.resolve("data")).isNotEmptyDirectory();

      // A shell that had not handed its process to Java would end with 143.
      assertThat(server.stop()).isZero();

      Jar.Result down = image.run(healthCheck, client);
      assertThat(down.exit()).isEqualTo(1);
      assertThat(down.err()).hasLineCount(1).contains("is not serving");
    }
  }

  /** The words of an instruction in exec form. */
  private static String command(String instruction) throws IOException {
    Matcher line =
        Pattern.compile("(?m)^" + instruction + " \\[(.*)]$")
            .matcher(Files.readString(Jar.root().resolve("docker/Dockerfile")));
    assertThat(line.find()).as("%s, in exec form", instruction).isTrue();
    return line.group(1).replace(",", "");
  }
}
