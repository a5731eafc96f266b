package dev.prefixd.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.prefixd.server.cli.serve.SecuritySetUpIT;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's grpcurl commands with the real grpcurl, which relies on reflection. */
class GrpcurlIT {
  /** It may follow a prompt, and go on over lines that end in a backslash. */
  private static final Pattern COMMAND = Pattern.compile("(?m)^(?:\\$ )?(grpcurl (?:.*\\\\\n)*.*)");

  private static final String DOCUMENTED_ADDRESS = "localhost:50051";

  private Installation prefixd;

  @BeforeEach
  void findGrpcurl(@TempDir Path folder) throws IOException {
    prefixd = Installation.in(folder);
    boolean found = prefixd.run("command -v grpcurl", Map.of()).exit() == 0;
    assumeTrue(found || Boolean.getBoolean("grpcurl.required"), "grpcurl is not on the path");
  }

  @Test
  void theApiPage() throws IOException {
    try (ServerProcess server = Jar.prefixd().serve("--in-memory")) {
      // A stream reports a bad request in a response, and grpcurl then exits with 0.
      assertThat(outputs("docs/reference/api.md", server))
          .isNotEmpty()
          .allSatisfy(
              output ->
                  assertThat(output).containsAnyOf("\"revision\"", "\"version\"", "\"SERVING\""))
          .noneMatch(output -> output.contains("\"error\""));
    }
  }

  @Test
  void theReadme() throws IOException {
    String cities = Jar.root().resolve("examples/cities.tsv").toString();
    try (ServerProcess server =
        Jar.prefixd().serve("--in-memory", "--load", cities, "--matching", "relevance")) {
      assertThat(outputs("README.md", server)).singleElement().asString().contains("Paris");
    }
  }

  @Test
  void withMutualTlsAndAToken() throws IOException {
    assumeTrue(prefixd.run("openssl version", Map.of()).exit() == 0, "openssl is not installed");
    List<String> steps = SecuritySetUpIT.steps();
    prefixd.run(steps.get(0) + steps.get(1), Map.of()).succeeded();

    try (ServerProcess server =
        ServerProcess.start(prefixd.shell("exec " + steps.get(2), Map.of()))) {
      prefixd.run(steps.get(3), Map.of("PREFIXD_SERVER", server.address())).succeeded();

      assertThat(outputs("docs/reference/server.md", server))
          .singleElement()
          .asString()
          .contains("Teapot");
    }
  }

  /** Runs a page's commands in order, against this server in place of the documented one. */
  private List<String> outputs(String page, ServerProcess server) throws IOException {
    return COMMAND
        .matcher(Files.readString(Jar.root().resolve(page)))
        .results()
        .map(command -> output(command.group(1), server))
        .toList();
  }

  private String output(String command, ServerProcess server) {
    assertThat(command).contains(DOCUMENTED_ADDRESS);
    String redirected = command.replace(DOCUMENTED_ADDRESS, server.address());
    return prefixd.run(redirected, Map.of()).succeeded().out();
  }
}
