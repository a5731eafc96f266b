package dev.prefixd.bench.opensearch;

import dev.prefixd.bench.harness.Child;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.harness.Packages;
import dev.prefixd.bench.harness.Scratch;
import dev.prefixd.bench.harness.Usage;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One OpenSearch node on loopback, put together from its makers' packages in Maven Central. */
final class OpenSearchProcess implements AutoCloseable {
  static final String VERSION = "2.19.6";

  /** OpenSearch does not run as root, so root starts it as this user. */
  private static final String PLAIN_USER = "nobody";

  private final Scratch scratch = Scratch.outsideCheckout();
  private final int port = Loopback.freePort();
  private final Child child;

  OpenSearchProcess() throws IOException {
    Path home = install();
    List<String> command = new ArrayList<>();
    if (System.getProperty("user.name").equals("root")) {
      handOver();
      command.addAll(
          List.of("setpriv", "--reuid=" + PLAIN_USER, "--regid=nogroup", "--clear-groups"));
    }
    command.addAll(List.of("bash", home.resolve("bin/opensearch").toString()));
    Stream.of(
            "discovery.type=single-node",
            "network.host=" + Loopback.HOST,
            "http.port=" + port,
            "transport.port=" + Loopback.freePort())
        .forEach(setting -> command.add("-E" + setting));
    ProcessBuilder builder = new ProcessBuilder(command).directory(home.toFile());
    builder.environment().put("OPENSEARCH_JAVA_HOME", System.getProperty("java.home"));
    builder.environment().put("OPENSEARCH_TMPDIR", scratch.folder().toString());
    builder.environment().put("OPENSEARCH_JAVA_OPTS", "-Xms2g -Xmx2g");
    child = Child.start("OpenSearch", builder, scratch.resolve("log"));
    child.await(() -> Loopback.isListening(port));
  }

  private Path install() throws IOException {
    Path archive =
        Packages.maven("org.opensearch.distribution.integ-test-zip:opensearch:" + VERSION + ":zip");
    try (FileSystem zip = FileSystems.newFileSystem(archive);
        Stream<Path> files = Files.walk(zip.getPath("opensearch-" + VERSION))) {
      for (Path file : files.toList()) {
        Path copy = Files.copy(file, scratch.resolve(file.toString()));
        if (file.startsWith("opensearch-" + VERSION + "/bin")
            && !copy.toFile().setExecutable(true)) {
          throw new IOException("cannot make " + copy + " executable");
        }
      }
    }
    Path home = scratch.resolve("opensearch-" + VERSION);
    // The small distribution lacks the usual token filters, which are published as a bare jar.
    Path module = Files.createDirectory(home.resolve("modules/analysis-common"));
    Files.copy(
        Packages.maven("org.opensearch.plugin:analysis-common:" + VERSION + ":jar"),
        module.resolve("analysis-common.jar"));
    Files.write(
        module.resolve("plugin-descriptor.properties"),
        List.of(
            "name=analysis-common",
            "description=Token filters",
            "classname=org.opensearch.analysis.common.CommonAnalysisPlugin",
            "version=" + VERSION,
            "opensearch.version=" + VERSION,
            "java.version=11"));
    return home;
  }

  private void handOver() throws IOException {
    UserPrincipal user =
        FileSystems.getDefault().getUserPrincipalLookupService().lookupPrincipalByName(PLAIN_USER);
    try (Stream<Path> files = Files.walk(scratch.folder())) {
      for (Path file : files.toList()) {
        Files.setOwner(file, user);
      }
    }
  }

  Usage usage() {
    return child.usage();
  }

  int port() {
    return port;
  }

  @Override
  public void close() throws IOException {
    try (scratch) {
      child.close();
    }
  }
}
