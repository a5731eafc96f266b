package dev.prefixd.server.sdk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Generates Python stubs and runs the example on them. {@code -Dpython} names an interpreter that
 * has gRPC. The generator is Debian's protobuf-compiler-grpc, since its grpcio-tools dates from
 * before proto3 had optional fields.
 */
@EnabledIfSystemProperty(named = "python", matches = ".+")
class PythonExampleIT {
  @Test
  void runsAgainstThePackagedJar(@TempDir Path stubs) {
    Jar jar = Jar.prefixd();
    jar.run(
            new ProcessBuilder(
                    "/usr/bin/protoc",
                    "--plugin=protoc-gen-grpc_python=/usr/bin/grpc_python_plugin",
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
              System.getProperty("python"),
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
}
