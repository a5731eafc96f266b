package dev.prefixd.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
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

    try (ServerProcess server = ServerProcess.start(image.shell(start, inImage(variables)))) {
      Map<String, String> client = inImage(Map.of("PREFIXD_SERVER", server.address()));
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

  @Test
  void theHealthCheckPassesWhateverTheServersJvmIsGiven(@TempDir Path folder) throws IOException {
    Installation image = Installation.in(folder);
    try (ServerProcess server = Jar.prefixd().serve("--in-memory")) {
      for (Map.Entry<String, String> options :
          List.of(
              Map.entry("JAVA_TOOL_OPTIONS", "-XX:+UseG1GC"),
              Map.entry("JAVA_TOOL_OPTIONS", "-Xss1m -XX:+UseZGC"),
              Map.entry("JDK_JAVA_OPTIONS", "-XX:+UseParallelGC"),
              Map.entry("_JAVA_OPTIONS", "-XX:+UseG1GC"),
              // A second JVM with the server's heap would not fit in the container.
              Map.entry("JAVA_OPTS", "-Xms1000t"))) {
        Map<String, String> variables =
            inImage(
                Map.of("PREFIXD_SERVER", server.address(), options.getKey(), options.getValue()));
        assertThat(image.run(command("HEALTHCHECK .* CMD"), variables).succeeded().lines())
            .as("with %s", options)
            .containsExactly("SERVING");
      }
    }
  }

  /** The image's variables under the given ones. The server stays on loopback. */
  private static Map<String, String> inImage(Map<String, String> given) throws IOException {
    Map<String, String> variables = new HashMap<>();
    Pattern.compile("(?m)^ENV (\\w+)=(.*)$")
        .matcher(dockerfile())
        .results()
        .forEach(line -> variables.put(line.group(1), line.group(2)));
    variables.remove("PREFIXD_LISTEN");
    variables.putAll(given);
    return variables;
  }

  private static String dockerfile() throws IOException {
    return Files.readString(Jar.root().resolve("docker/Dockerfile"));
  }

  /** The words of an instruction in exec form. */
  private static String command(String instruction) throws IOException {
    Matcher line = Pattern.compile("(?m)^" + instruction + " \\[(.*)]$").matcher(dockerfile());
    assertThat(line.find()).as("%s, in exec form", instruction).isTrue();
    return line.group(1).replace(",", "");
  }
}
