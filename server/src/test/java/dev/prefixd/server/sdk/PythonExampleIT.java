package dev.prefixd.server.sdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Generates Python stubs and runs the example on them, where Python has grpcio-tools. */
class PythonExampleIT {
  @Test
  void runsAgainstThePackagedJar(@TempDir Path stubs) {

    assumeTrue(hasGrpcTools(), "needs python3 with a current grpcio-tools");
    Jar jar = Jar.prefixd();
    jar.run(
            new ProcessBuilder(
                    "python3",
                    "-m",
                    "grpc_tools.protoc",
                    "-Iproto",
                    "--python_out=" + stubs,
                    "--grpc_python_out=" + stubs,
                    "proto/prefixd/v1/entry.proto",
                    "proto/prefixd/v1/prefix_search.proto")
                .directory(Jar.root().toFile()))
        .succeeded();

    try (ServerProcess server = jar.serve("--in-memory")) {
      var example =
          new ProcessBuilder(
              "python3",
              Jar.root().resolve("examples/python/suggest.py").toString(),
              server.address());
      example.environment().put("PYTHONPATH", stubs.toString());

      assertThat(jar.run(example).succeeded().lines())
          .containsExactlyInAnyOrder(
              "in order: tea team teapot",
              "te: teapot team",
              "teap: teapot team",
              "taepot: teapot");
    }
  }

  /** Debian packages a version from before proto3 had optional fields. */
  private static boolean hasGrpcTools() {
    try {
      Jar.Result version =
          Jar.prefixd().run(new ProcessBuilder("python3", "-m", "grpc_tools.protoc", "--version"));
      return version.exit() == 0 && !version.out().startsWith("libprotoc 3.5.");
    } catch (UncheckedIOException noSuchProgram) {
      return false;
    }
  }
}
